import type { Kysely } from 'kysely';

const POSTS = [
  {
    slug: 'what-a-mullion-does',
    title: 'What a mullion does',
    tag: 'anatomy',
    published: '2026-11-24',
    summary: 'The upright between two lights carries load, hides joints, and gives a wall its rhythm.',
    body: `A mullion is the vertical bar that divides a window into lights. Its horizontal partner is the transom.

When glass came only in small pieces, mullions were how a window grew wide. Each light stayed narrow enough to glaze, while the stone or oak between them helped to hold up the wall above.

Sheets are enormous now, and mullions are still with us. A glass tower hangs on thousands of them, and they still do the old jobs: take the wind, hold the edges, and tell the eye where one pane ends.`,
  },
  {
    slug: 'how-a-sash-stays-up',
    title: 'How a sash stays up',
    tag: 'anatomy',
    published: '2026-10-30',
    summary: 'Two cords, two pulleys and a pair of weights that nobody sees.',
    body: `A sash window slides up and down, and stays wherever you leave it. The trick is hidden in the frame, which is a hollow box.

On each side a cord runs from the sash, over a pulley, and down to a weight. Together the two weights match the sash, so a fingertip moves it.

Open both sashes a little and the window becomes a machine: warm air leaves at the top, and cool air comes in below.`,
  },
  {
    slug: 'glass-on-a-lake-of-tin',
    title: 'Glass on a lake of tin',
    tag: 'glass',
    published: '2026-09-18',
    summary: 'Nearly every flat pane is made by floating it on molten metal.',
    body: `Pour molten glass onto molten tin and it spreads like oil on water. The tin is perfectly level, so the glass is too, on both faces, with no grinding or polishing.

The ribbon is drawn off the bath, cooled slowly so that no stress is locked in, and cut while it is still moving. A float line runs day and night for years.`,
  },
  {
    slug: 'old-panes-do-not-flow',
    title: 'Old panes do not flow',
    tag: 'glass',
    published: '2026-08-07',
    summary: 'They are thicker at one edge because they were made that way.',
    body: `It is often said that glass is a slow liquid, and that old windows have sagged. They have not: at room temperature, glass would not move visibly in far longer than any building has stood.

Crown glass was blown and then spun into a disc, which came out thicker towards the middle. Panes cut from it were uneven from their first day.`,
  },
  {
    slug: 'why-painters-face-north',
    title: 'Why painters face north',
    tag: 'light',
    published: '2026-06-21',
    summary: 'The best light for work never comes straight from the sun.',
    body: `In the northern hemisphere, a north window sees sky and hardly any sun. Its light is soft, and changes little from morning to evening, so a colour mixed at nine still looks right at four.

Factories borrowed the idea. A saw-tooth roof is a row of north windows, one behind the other.`,
  },
  {
    slug: 'putty-and-patience',
    title: 'Putty & patience',
    tag: 'repair',
    published: '2026-05-02',
    summary: 'Reglazing a wooden window takes an hour, and then a few weeks.',
    body: `Traditional putty is chalk and linseed oil. Prime the bare wood first, or it will drink the oil and the putty will crack.

Bed the pane on a thin line, pin it, and run the knife round in one stroke for each side. Then wait until a skin has formed before you paint, and let the paint lap a hair onto the glass to seal the joint.`,
  },
  {
    slug: 'tall-beats-wide',
    title: 'Tall beats wide',
    tag: 'light',
    published: '2026-03-20',
    summary: 'The height of a window decides how far into a room the day reaches.',
    body: `As a rule of thumb, useful daylight reaches about twice as far into a room as the top of the window is high.

That is why the upper panes matter most, and why a blind that hangs a third of the way down costs so much more than a third of the light at the back of the room.`,
  },
];

export async function up(db: Kysely<{ post: (typeof POSTS)[number] }>): Promise<void> {
  await db.insertInto('post').values(POSTS).execute();
}
