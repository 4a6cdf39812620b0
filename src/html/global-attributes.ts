import { words } from './elements.js';

/** Those of the HTML standard, and the two that other standards give to every element. */
const GLOBAL = words(`accesskey autocapitalize autocorrect autofocus class contenteditable dir draggable enterkeyhint
  exportparts hidden id inert inputmode is itemid itemprop itemref itemscope itemtype lang nonce part popover role slot
  spellcheck style tabindex title translate writingsuggestions`);

/** Listed, because `online` and `onSelect` are likelier to be props. */
const EVENTS = words(`abort animationcancel animationend animationiteration animationstart auxclick beforeinput
  beforematch beforetoggle blur cancel canplay canplaythrough change click close command contextlost contextmenu
  contextrestored copy cuechange cut dblclick drag dragend dragenter dragleave dragover dragstart drop durationchange
  emptied ended error focus focusin focusout formdata fullscreenchange gotpointercapture input invalid keydown keypress
  keyup load loadeddata loadedmetadata loadstart lostpointercapture mousedown mouseenter mouseleave mousemove mouseout
  mouseover mouseup paste pause play playing pointercancel pointerdown pointerenter pointerleave pointermove pointerout
  pointerover pointerup progress ratechange reset resize scroll scrollend securitypolicyviolation seeked seeking select
  selectionchange selectstart slotchange stalled submit suspend timeupdate toggle touchcancel touchend touchmove
  touchstart transitioncancel transitionend transitionrun transitionstart volumechange waiting wheel`);

/** Whether any element could have an attribute of this name: a global one, or one such as `data-id` or `@click`. */
export function suitsAnyElement(name: string): boolean {
  return GLOBAL.has(name) || /[-:@]/.test(name) || (name.startsWith('on') && EVENTS.has(name.slice(2)));
}
