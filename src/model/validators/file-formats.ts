/** A kind of file that can be told by its signature. */
export interface FileFormat {
  /** The media type, and the other names that systems send for it. */
  types: string[];
  extensions: string[];
  /** What `file-type` calls the contents that pass for it. */
  contents: string[];
}

const WORD = 'docx docm dotx dotm';
const EXCEL = 'xlsx xlsm xltx xltm';
const POWERPOINT = 'pptx pptm potx potm ppsx ppsm';
const ZIP = `zip jar apk xpi epub vsdx 3mf odt ott ods ots odp otp odg otg ${WORD} ${EXCEL} ${POWERPOINT}`;
const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';

const TABLE: [types: string, extensions: string, contents: string][] = [
  ['image/jpeg image/jpg image/pjpeg', 'jpg jpeg jpe jfif pjpeg pjp', 'jpg'],
  ['image/png image/x-png', 'png', 'png apng'],
  ['image/apng', 'apng', 'png apng'],
  ['image/gif', 'gif', 'gif'],
  ['image/webp', 'webp', 'webp'],
  ['image/avif', 'avif', 'avif heic'],
  ['image/heic', 'heic', 'heic'],
  ['image/heif', 'heif', 'heic avif'],
  ['image/jxl', 'jxl', 'jxl'],
  ['image/bmp image/x-bmp image/x-ms-bmp', 'bmp', 'bmp'],
  // Many cameras' raw files are TIFF too.
  ['image/tiff image/tif image/x-tiff', 'tif tiff', 'tif cr2 dng nef arw'],
  ['image/vnd.microsoft.icon image/x-icon', 'ico', 'ico png'],
  ['image/vnd.adobe.photoshop', 'psd', 'psd'],
  ['image/svg+xml', 'svg svgz', 'svg gz'],
  ['application/pdf application/x-pdf', 'pdf', 'pdf'],
  ['application/zip application/x-zip-compressed application/x-zip', 'zip', ZIP],
  ['application/gzip application/x-gzip', 'gz tgz', 'gz tar.gz'],
  ['application/x-tar', 'tar', 'tar'],
  ['application/x-bzip2 application/x-bzip', 'bz2 tbz2', 'bz2'],
  ['application/x-xz', 'xz txz', 'xz'],
  ['application/zstd', 'zst', 'zst'],
  ['application/x-7z-compressed', '7z', '7z'],
  ['application/vnd.rar application/x-rar-compressed application/x-rar', 'rar', 'rar'],
  ['application/epub+zip', 'epub', ZIP],
  // With a password, an Office file is in the older container.
  [`${OFFICE}.wordprocessingml.document`, 'docx', `${WORD} cfb`],
  [`${OFFICE}.spreadsheetml.sheet`, 'xlsx', `${EXCEL} cfb`],
  [`${OFFICE}.presentationml.presentation`, 'pptx', `${POWERPOINT} cfb`],
  [`${OPEN_DOCUMENT}.text`, 'odt', 'odt ott'],
  [`${OPEN_DOCUMENT}.spreadsheet`, 'ods', 'ods ots'],
  [`${OPEN_DOCUMENT}.presentation`, 'odp', 'odp otp'],
];

export const FILE_FORMATS: readonly FileFormat[] = TABLE.map(([types, extensions, contents]) => ({
  types: types.split(' '),
  extensions: extensions.split(' '),
  contents: contents.split(' '),
}));

/** These media types, and the other names of each. */
export function withAliases(types: string[]): string[] {
  return [...new Set(types.flatMap((type) => FILE_FORMATS.find(({ types }) => types.includes(type))?.types ?? type))];
}
