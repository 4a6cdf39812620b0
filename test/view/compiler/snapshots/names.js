"use strict";
const $$text0 = new $$Text("");
const $$text1 = new $$Text(" ");
const $$globalThis2 = $$values[0];
const $$page3 = $$values[1];
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  let total = $$d.total ?? $$f.optional("total");
  {
    $$f.at = 3;
    total = $$d.count ?? $$f.optional("count") ?? 0;
    (($$f.at = 29), $$r.out.print($$text0, it.title, $$f));
    0;
    ($$r.out.writeStatic($$text1),
      ($$f.at = 45),
      ($$v = ("Math" in $$d ? $$d.Math : $$globalThis2.Math).abs(total)),
      ($$f.at = 45),
      $$r.out.print($$text0, $$v, $$f));
    0;
    (($$f.at = 68), $$r.out.print($$text1, ($$page3($$f) ?? $$f.required("$page", 68)).title, $$f));
  }
};
