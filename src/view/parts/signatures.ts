import { ANY, NAME } from '../../core/kinds/common.js';
import { required } from '../../core/kinds/kind.js';
import { signatures } from '../../core/kinds/signature.js';
import { ATTRIBUTES } from '../../html/kinds.js';

/** `$part` itself refuses states that are no object. */
const element = { name: required(NAME), 'own?': ATTRIBUTES, 'states?': ANY, '...given': ATTRIBUTES };

export const PART_SIGNATURES = signatures('$part', { '': element, merge: element });
