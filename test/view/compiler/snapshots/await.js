"use strict";
const $$text0 = new $$Text("");
const $$text1 = new $$Text(": ");
return async function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    $$f.at = 3;
    const user = $$f.resume(await $$f.suspend(16, ($$d.findUser ?? $$f.required("findUser", 22))()));
    $$f.at = 39;
    {
      let $$w = $$f.cursor();
      try {
        for await (const row of $$d.rows ?? $$f.required("rows", 63)) {
          $$f.restore($$w);
          try {
            {
              (($$f.at = 77), $$r.out.print($$text0, user.name, $$f));
              0;
              (($$f.at = 95), $$r.out.print($$text1, row, $$f));
            }
          } finally {
            $$w = $$f.cursor();
          }
        }
      } finally {
        $$f.restore($$w);
      }
    }
  }
};
