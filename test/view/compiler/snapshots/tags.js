"use strict";
const $$beginWidget0 = $$values[0];
const $$text1 = new $$Text("<p>The body</p>\n");
const $$slot2 = $$values[1];
const $$widget3 = $$values[2];
const $$endWidget4 = $$values[3];
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    $$f.at = 0;
    $$beginWidget0($$f, "Card", {
      title: $$d.title ?? $$f.required("title", 24),
      wide: true,
    });
    $$r.out.writeStatic($$text1);
    $$f.at = 56;
    $$slot2($$f, "footer", () => {
      $$f.at = 69;
      (($$f.at = 69), ($$v = $$widget3($$f, "Badge")) !== undefined && (($$f.at = 69), $$r.out.put($$v, $$f)));
    });
    $$f.at = 100;
    (($$f.at = 100), ($$v = $$endWidget4($$f)) !== undefined && (($$f.at = 100), $$r.out.put($$v, $$f)));
  }
};
