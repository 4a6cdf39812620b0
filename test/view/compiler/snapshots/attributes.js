"use strict";
const $$text0 = new $$Text('<a class="');
const $$escape1 = $$values[0];
const $$report2 = $$values[1];
const $$text3 = new $$Text('" href="/posts/');
const $$escape4 = $$values[2];
const $$report5 = $$values[3];
const $$text6 = new $$Text("?q=");
const $$escape7 = $$values[4];
const $$report8 = $$values[5];
const $$text9 = new $$Text('"');
const $$text10 = new $$Text("");
const $$escape11 = $$values[6];
const $$report12 = $$values[7];
const $$attrs13 = $$values[8];
const $$text14 = new $$Text('>\n<img src="');
const $$escape15 = $$values[9];
const $$report16 = $$values[10];
const $$escape17 = $$values[11];
const $$report18 = $$values[12];
const $$judge19 = $$values[13];
const $$report20 = $$values[14];
const $$text21 = new $$Text('"></a>\n');
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    0;
    (($$f.at = 13), $$r.out.printValue($$text0, $$d.kind ?? $$f.required("kind", 13), $$escape1, $$report2, $$f));
    0;
    (($$f.at = 38), $$r.out.printEscaped($$text3, $$d.id ?? $$f.required("id", 38), $$escape4, $$report5, $$f));
    0;
    (($$f.at = 50), $$r.out.printEscaped($$text6, $$d.query ?? $$f.required("query", 50), $$escape7, $$report8, $$f));
    0;
    ($$r.out.writeStatic($$text9),
      ($$f.at = 63),
      ($$v = $$f.outsideText(
        $$r.here.helperCalls,
        ($$attrs13($$f) ?? $$f.required("$attrs", 63))($$d.more ?? $$f.required("more", 70)),
        "the <a> tag",
        63,
      )),
      ($$f.at = 63),
      $$r.out.printEscaped($$text10, $$v, $$escape11, $$report12, $$f));
    ($$r.out.writeStatic($$text14), $$r.out.openGroup());
    (($$f.at = 94), $$r.out.printUrl($$text10, $$d.host ?? $$f.required("host", 94), $$escape15, $$report16, $$f));
    (($$f.at = 105), $$r.out.printValue($$text10, $$d.file ?? $$f.required("file", 105), $$escape17, $$report18, $$f));
    ($$r.out.closeGroup($$judge19, $$report20, $$f), $$r.out.writeStatic($$text21));
  }
};
