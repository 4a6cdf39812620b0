import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A controller's `viewPath` names no folder that holds anything. It is a warning, and the usual folder serves. */
  MULLION_BAD_VIEW_PATH: (controller: string, given: string) =>
    `${controller}.viewPath is "${given}", but there are no views there. Give a folder, such as "@app/pages".`,
  /** A controller has a field that Yii would read, and Mullion does not. It is a warning at start-up. */
  MULLION_UNREAD_FIELD: (controller: string, field: string, remedy: string) =>
    `${controller}.${field} is never read by Mullion. ${remedy}`,
  /** `defaultRoute`, `catchAll`, `errorAction` or a controller's `defaultAction` leads to no action. */
  MULLION_UNKNOWN_ROUTE: (setting: string, route: string, hint: string) =>
    `${setting} is "${route}", which leads to no action.${hint}`,
  /** Two actions have the same route, such as a module's and a nested controller's. Rename one. */
  MULLION_DUPLICATE_ROUTE: (route: string, first: string, second: string) =>
    `The route "${route}" leads to both ${first} and ${second}. Rename one.`,
  /** A controller's or a module's id is also one of `urlManager.languages`. It is a warning at start-up. */
  MULLION_ROUTE_LIKE_LANGUAGE: (id: string) =>
    `The routes that start with "${id}" cannot be reached as /${id}/…, because that names a language. ` +
    'Rename the controller or module, or give its actions URL rules.',
  /** `app.render` was called from a module's `init`, or from a component that was made then. */
  MULLION_RENDER_TOO_EARLY: () =>
    'app.render() was called while the site was still loading. Call it from "bootstrap", an action or a command.',
  /** An id in `modules`, `controllerMap` or `actions()` holds something other than letters, digits, `_` and `-`. */
  MULLION_BAD_ID: (id: string, where: string) =>
    `${JSON.stringify(id)} in ${where} cannot be part of a route. Use letters, digits, "_" and "-".`,
  /** An entry in a controller's `filters()` names no filter, or misspells an action. */
  MULLION_BAD_FILTER: (controller: string, problem: string) => `In ${controller}.filters(): ${problem}`,
  /** A controller or a module has a method that guards it in Yii, such as `behaviors()`, but that Mullion never calls. */
  MULLION_UNUSED_METHOD: (owner: string, method: string, remedy: string) =>
    `${owner} has a method ${method}(), which is never called, so it guards nothing. ${remedy}`,
  /** A controller's field, `actions()` or `filters()` used the request. They run once, at start-up, without one. */
  MULLION_NO_REQUEST: (controller: string) =>
    `${controller} uses the request in a field's initial value, actions() or filters(), which are read at start-up. ` +
    `Use it in init(), a filter or an action.`,
  /** A name in `extensions` is neither an installed package nor a folder. */
  MULLION_UNKNOWN_EXTENSION: (name: string) =>
    `The extension "${name}" was not found. Install it with "npm install ${name}", or give a path that starts with "./".`,
  /** Two extensions bring a bundle, a directive, a global or a format of one name. It is a warning at start-up. */
  MULLION_EXTENSIONS_CLASH: (option: string) =>
    `More than one extension brings "${option}", and the last one is used. To choose, set it in the site's own options.`,
  /** A module in the configuration has neither a folder nor a class. */
  MULLION_UNKNOWN_MODULE: (id: string, hint: string) => `There is no module "${id}".${hint}`,
  /** A module's folder holds two files named like `ShopModule.ts`. Move one into a folder of its own. */
  MULLION_TWO_MODULE_CLASSES: (first: string, second: string) =>
    `${first} and ${second} both look like the module's class. Rename or move one.`,
});
