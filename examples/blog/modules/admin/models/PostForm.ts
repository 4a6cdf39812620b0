import { Model, type Rules, type UploadedFile } from 'mullion';

export default class PostForm extends Model {
  title = '';
  slug = '';
  tag = '';
  published = new Date().toISOString().slice(0, 10);
  summary = '';
  body = '';
  cover: UploadedFile | null = null;

  override rules(): Rules<this> {
    return [
      [['title', 'slug', 'tag', 'summary', 'body'], 'trim'],
      [['title', 'slug', 'tag', 'published', 'summary', 'body'], 'required'],
      [['title', 'slug', 'tag', 'summary'], 'string', { max: 200 }],
      ['slug', 'match', { pattern: /^[a-z0-9-]+$/, message: '{attribute} takes small letters, digits and hyphens.' }],
      ['tag', 'match', { pattern: /^[a-z-]+$/, message: '{attribute} takes small letters and hyphens.' }],
      ['published', 'date'],
      ['cover', 'file', { mimeTypes: ['image/png', 'image/jpeg'], maxSize: 2 * 2 ** 20 }],
    ];
  }

  override attributeHints(): Record<string, string> {
    return {
      slug: 'The end of its address.',
      body: 'Leave an empty line between paragraphs.',
      cover: 'A PNG or JPEG of up to 2 MB.',
    };
  }
}
