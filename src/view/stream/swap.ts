/*
 * How a deferred region reaches its place. Its content is sent in a <noscript>, which a browser without JavaScript
 * shows where it stands. One with JavaScript reads it as text, wherever in the document it arrives, and the script
 * after it parses that text in place of the fallback.
 */

// Scripts that are parsed this way would pass 'strict-dynamic' unchecked, so those without the nonce are dropped.
const SWAP = `window.mullionSwap=(id,script)=>{
const[from,to,source]=['-from','-to','-content'].map(end=>document.getElementById(id+end));
if(from&&to){const range=new Range,context=new Range;
range.setStartBefore(from);range.setEndBefore(to);range.deleteContents();context.selectNode(to);
const content=context.createContextualFragment(source.textContent.replace(/(<\\/?noscript)-inner/gi,'$1'));
for(const inner of content.querySelectorAll('script'))if(script.nonce&&inner.nonce!==script.nonce&&!/json|template/i.test(inner.type))inner.remove();
to.replaceWith(content)}
source.remove();script.remove()};`.replaceAll('\n', '');

export function anchor(id: string, end: 'from' | 'to'): string {
  return `<template id="${id}-${end}"></template>`;
}

export function delivery(id: string, content: string, nonce: string | undefined, isFirst: boolean): string {
  // A <noscript> inside would end the outer one. Under another name it is shown, as it should be without JavaScript.
  const text = content.replace(/<\/?noscript/gi, '$&-inner');
  const script = `${isFirst ? SWAP : ''}mullionSwap('${id}',document.currentScript)`;
  return `<noscript id="${id}-content">${text}</noscript><script${nonce ? ` nonce="${nonce}"` : ''}>${script}</script>`;
}
