"use strict";
const $$text0 = new $$Text('<li class="item active');
const $$text1 = new $$Text('<li class="item ');
const $$text2 = new $$Text('">');
const $$text3 = new $$Text("</li>\n");
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    0;
    (($$f.at = 20), ($$v = ($$d.isOn ?? $$f.required("isOn", 20)) ? $$text0 : $$text1), $$r.out.writeStatic($$v));
    0;
    (($$f.at = 49), $$r.out.print($$text2, $$d.label ?? $$f.required("label", 49), $$f));
    $$r.out.writeStatic($$text3);
  }
};
