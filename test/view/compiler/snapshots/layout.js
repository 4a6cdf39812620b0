"use strict";
const $$text0 = new $$Text("<!doctype html>\n<html><head><title>");
const $$escape1 = $$values[0];
const $$report2 = $$values[1];
const $$page3 = $$values[2];
const $$text4 = new $$Text("</title>");
const $$text5 = new $$Text("</head>\n<body>");
const $$text6 = new $$Text("");
const $$block7 = $$values[3];
const $$content8 = $$values[4];
const $$text9 = new $$Text("</body></html>\n");
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    0;
    (($$f.at = 39),
      $$r.out.printValue($$text0, ($$page3($$f) ?? $$f.required("$page", 39)).title, $$escape1, $$report2, $$f));
    ($$r.out.writeStatic($$text4), $$f.landmark("headEnd"), $$r.out.writeStatic($$text5), $$f.landmark("bodyStart"));
    (($$f.at = 79), ($$v = $$block7($$f, "top")), ($$f.at = 79), $$r.out.print($$text6, $$v, $$f));
    (($$f.at = 98), $$r.out.print($$text6, $$content8($$f) ?? $$f.required("$content", 98), $$f));
    ($$f.landmark("bodyEnd"), $$r.out.writeStatic($$text9));
  }
};
