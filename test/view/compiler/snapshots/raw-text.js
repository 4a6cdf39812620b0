"use strict";
const $$text0 = new $$Text("<script");
const $$text1 = new $$Text(">start(");
const $$escape2 = $$values[0];
const $$report3 = $$values[1];
const $$text4 = new $$Text(');</script>\n<script src="');
const $$escape5 = $$values[2];
const $$report6 = $$values[3];
const $$text7 = new $$Text('"></script>\n<textarea>');
const $$text8 = new $$Text("");
const $$escape9 = $$values[4];
const $$report10 = $$values[5];
const $$text11 = new $$Text("</textarea>\n");
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    ($$r.out.writeStatic($$text0), $$f.nonce());
    (($$f.at = 18),
      $$r.out.printEscaped($$text1, $$d.options ?? $$f.required("options", 18), $$escape2, $$report3, $$f));
    0;
    (($$f.at = 57), $$r.out.printUrl($$text4, $$d.url ?? $$f.required("url", 57), $$escape5, $$report6, $$f));
    ($$r.out.writeStatic($$text7), $$r.out.startContent());
    (($$f.at = 89),
      ($$v = $$d.note ?? $$f.required("note", 89)),
      ($$f.at = 89),
      ($$v = $$r.out.keepLineBreak($$v, $$f)),
      $$r.out.printValue($$text8, $$v, $$escape9, $$report10, $$f));
    $$r.out.writeStatic($$text11);
  }
};
