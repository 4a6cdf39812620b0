"use strict";
const $$text0 = new $$Text("<b>New</b>");
const $$text1 = new $$Text("<p>");
const $$text2 = new $$Text("");
const $$text3 = new $$Text("</p>\n");
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    $$f.at = 3;
    for (const post of $$d.posts ?? $$f.required("posts", 22)) {
      $$f.at = 37;
      if (post.isNew) {
        $$r.out.writeStatic($$text0);
      }
      0;
      ($$r.out.writeStatic($$text1),
        ($$f.at = 82),
        ($$v = post.title.trim()),
        ($$f.at = 82),
        $$r.out.print($$text2, $$v, $$f));
      $$r.out.writeStatic($$text3);
    }
  }
};
