import fc from 'fast-check';

// prettier-ignore
const PIECES = [
  '<', '>', '"', "'", '`', '&', '\\', '/', '=', ' ', '\n', '\t', '\f', '-', '--', '!', '$', '{', '}', '(', ')', '[', ']', ';', ':', ',',
  '*', '#', '?', '%', '%27', '\u2028', '\x01', 'é', '😀', 'a', '1', '</script>', '/script ', '<script>', '<!--', '-->', '--!>', ']]>',
  '</title>', '</textarea>', '/textarea ', '</style>', '/style ', '</noscript>', '<img src=a>', ' id=a ', '&quot;', 'quot;', '#39;', 'lt;',
  '${go()}', '*/', '/*', '//', 'javascript:', 'java', 'script:', 'url(', 'onclick', 'script', '__proto__',
];

/** Strings made of the pieces that mean something somewhere in a page. */
export const awkward = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(''));

/** Pieces of a template's static text. */
// prettier-ignore
export const FRAGMENTS = [
  '<', '</', '>', '>', '/>', '"', '"', "'", '`', '=', ' ', '\n', '/', '\\', '&', '-', '--', '!', '?', ':', '$', '${', '}', '(', ')', 'a',
  '<a', '<a ', '<a href="', '<a href=', '<a title="', "<a title='", '<a onclick="', '<a style="', ' title=', '">', '">', "'>", '&quot;', '&#',
  '<script>', '</script>', '<script type="text/template">', '<style>', '</style>', '<title>', '</title>', '<textarea>', '</textarea>',
  '<noscript>', '</noscript>', '<xmp>', '</xmp>', '<iframe srcdoc="', '"></iframe>', '<svg>', '</svg>', '<math>', '<foreignObject>', '<p>',
  '<!--', '-->', '<!', '<?', '<![CDATA[', ']]>', '/*', '*/', '//', 'url(', 'java', 'javascript:', '<meta content="', '" http-equiv="refresh">',
];
