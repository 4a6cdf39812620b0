"use strict";
const $$widget0 = $$values[0];
const $$text1 = $$values[1];
const $$spread2 = $$values[2];
const $$code3 = $$values[3];
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    $$f.at = 0;
    (($$f.at = 0),
      ($$v = $$widget0($$f, "shop/Badge", {
        text: "Salt & pepper",
        label: $$text1($$f, "Hello, ", $$d.name ?? $$f.required("name", 62), "!"),
        "page-size": 5,
        ...$$spread2($$f, $$d.more ?? $$f.required("more", 95)),
        onclick: $$code3($$f, "onclick", ["pick(", ")"], $$d.id ?? $$f.required("id", 121)),
      })) !== undefined && (($$f.at = 0), $$r.out.put($$v, $$f)));
  }
};
