"use strict";
const $$asPlainText0 = $$values[0];
const $$text1 = new $$Text("Dear ");
const $$text2 = new $$Text(",\n");
const $$text3 = new $$Text("");
const $$include4 = $$values[1];
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    0;
    (($$f.at = 9), $$r.out.printRaw($$text1, $$asPlainText0($$d.name ?? $$f.required("name", 9)), $$f));
    $$r.out.writeStatic($$text2);
    $$f.at = 21;
    (($$f.at = 21),
      ($$v = $$include4($$f, "signature.txt")),
      ($$f.at = 21),
      $$r.out.printRaw($$text3, $$asPlainText0($$v), $$f));
    $$r.out.endLine($$f);
  }
};
