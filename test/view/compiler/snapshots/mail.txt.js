"use strict";
const $$text0 = new $$Text("Dear ");
const $$text1 = new $$Text(",\n");
const $$text2 = new $$Text("");
const $$include3 = $$values[0];
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    0;
    (($$f.at = 9), $$r.out.printRaw($$text0, $$d.name ?? $$f.required("name", 9), $$f));
    $$r.out.writeStatic($$text1);
    $$f.at = 21;
    (($$f.at = 21), ($$v = $$include3($$f, "signature.txt")), ($$f.at = 21), $$r.out.printRaw($$text2, $$v, $$f));
  }
};
