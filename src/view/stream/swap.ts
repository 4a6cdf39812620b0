/*
 * How a deferred region reaches its place. Its content is sent once, and the browser parses it once, with the page:
 *
 *   <noscript><!--</noscript><template><!---->content</template></noscript>
 *
 * With JavaScript, a <noscript> holds only text and ends at the first end tag, so the content is in the template. The
 * script after it moves those nodes in place of the fallback. Without JavaScript, the comment hides the template's
 * start, and the content shows where it stands. No text is ever read back as markup.
 */

// A script that is moved into the page would pass 'strict-dynamic' unchecked. So those without the nonce are dropped,
// and those that were left open to take the next tag's.
const SWAP = `window.mullionSwap=(id,script)=>{
const[from,to,plain,held]=['-from','-to','-plain','-content'].map(end=>document.getElementById(id+end));
const range=new Range,source=held?.content??plain;
if(from&&to&&source){source.firstChild.remove();
for(const inner of source.querySelectorAll('script')){
const isOwn=inner.nonce===script.nonce&&![...inner.attributes].some(a=>/<(script|style|link)/i.test(a.name+a.value));
if(script.nonce&&!isOwn&&!/json|template/i.test(inner.type))inner.remove();
else if(!inner.hasAttribute('async'))inner.async=false}
range.selectNodeContents(source);let content=range.extractContents();
if(to.parentNode.localName==='table'&&content.querySelector(':not(template,script,style)')?.localName==='tr'){
const rows=content;(content=document.createElement('tbody')).append(rows)}
range.setStartBefore(from);range.setEndBefore(to);range.deleteContents();to.replaceWith(content)}
for(const used of[plain,held,script])used?.remove()};`.replaceAll('\n', '');

export function anchor(id: string, end: 'from' | 'to'): string {
  return `<template id="${id}-${end}"></template>`;
}

export function delivery(id: string, content: string, nonce: string | undefined, isFirst: boolean): string {
  const script = `${isFirst ? SWAP : ''}mullionSwap('${id}',document.currentScript)`;
  return (
    `<noscript id="${id}-plain"><!--</noscript><template id="${id}-content"><!---->${content}</template></noscript>` +
    `<script${nonce ? ` nonce="${nonce}"` : ''}>${script}</script>`
  );
}
