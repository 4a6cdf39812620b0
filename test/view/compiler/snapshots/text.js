"use strict";
const $$text0 = new $$Text("<h1>Hello, ");
const $$text1 = new $$Text("!</h1>\n");
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    0;
    (($$f.at = 15), $$r.out.print($$text0, $$d.name ?? $$f.required("name", 15), $$f));
    0;
    (($$f.at = 33), $$r.out.printRaw($$text1, $$d.trusted ?? $$f.required("trusted", 33), $$f));
  }
};
