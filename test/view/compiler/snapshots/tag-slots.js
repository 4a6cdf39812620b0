"use strict";
const $$beginWidget0 = $$values[0];
const $$slot1 = $$values[1];
const $$slot2 = $$values[2];
const $$text3 = new $$Text("");
const $$endWidget4 = $$values[3];
const $$beginWidget5 = $$values[4];
const $$endWidget6 = $$values[5];
return function ($$f) {
  const $$r = $$f.render,
    $$d = $$f.data;
  let it = $$d,
    $$v;
  {
    $$f.at = 0;
    {
      $$f.at = 14;
      const table = $$beginWidget0($$f, "Table");
      $$f.at = 26;
      $$slot1(
        $$f,
        "column",
        {
          headerText: "Name",
        },
        () => {},
      );
      $$f.at = 61;
      $$slot2($$f, "cell", async ({ row, index }) => {
        (($$f.at = 93),
          ($$v = $$f.resume(await $$f.suspend(93, row.name))),
          ($$f.at = 93),
          $$r.out.print($$text3, $$v, $$f));
      });
      $$f.at = 123;
      (($$f.at = 123), ($$v = $$endWidget4($$f)) !== undefined && (($$f.at = 123), $$r.out.put($$v, $$f)));
    }
    $$f.at = 139;
    {
      $$f.at = 153;
      const table = $$beginWidget5($$f, "Table");
      $$f.at = 139;
      (($$f.at = 139), ($$v = $$endWidget6($$f)) !== undefined && (($$f.at = 139), $$r.out.put($$v, $$f)));
    }
  }
};
