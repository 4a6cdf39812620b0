"use strict";
const $$text0 = new $$Text("<li>");
const $$text1 = new $$Text("</li>");
const $$text2 = new $$Text("None");
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    $$f.at = 3;
    const item = (text) => {
      $$f.enterHelper(16, true);
      0;
      (($$f.at = 38), $$r.out.print($$text0, text, $$f));
      $$r.out.writeStatic($$text1);
    };
    $$f.at = 61;
    {
      const $$t = $$f.attempt();
      try {
        $$f.at = 72;
        ($$d.names ?? $$f.required("names", 72)).forEach(item);
      } catch {
        $$f.recover($$t, true);
        $$r.out.writeStatic($$text2);
      }
    }
  }
};
