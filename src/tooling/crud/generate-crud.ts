import path from 'node:path';
import type { Site } from '../../server/application/site.js';
import { formatIfPossible } from '../format/format-template.js';
import { controllerFile } from './controller-file.js';
import { errors } from './errors.js';
import { makePlan, type Order } from './make-plan.js';
import { isPassword, modelFile, searchFile } from './model-files.js';
import type { Plan } from './plan.js';
import { stateKeyOf, storeFile } from './store-files.js';
import { testFile } from './test-file.js';
import { viewFiles } from './view-files.js';

/** The files of a list with its view and form pages, by their paths from the site, and what their author has to know. */
export async function generateCrud(
  order: Order,
  site: Site,
): Promise<{ files: Record<string, string>; notes: string[] }> {
  const plan = await makePlan(order, site.app);
  const { files, route } = plan;
  if (Object.hasOwn(site.app.controllerMap, route))
    throw errors.MULLION_BAD_CRUD_SOURCE(`the route "${route}"`, 'is in controllerMap already. Choose another name.');
  const views: Record<string, string> = {};
  for (const [name, text] of Object.entries(viewFiles(plan))) {
    const file = `${files.views}/${name}.eta`;
    views[file] = await formatIfPossible(text, path.join(site.app.basePath, file));
  }
  return {
    files: {
      [files.controller]: controllerFile(plan),
      ...(!plan.hasModel && { [files.model]: modelFile(plan) }),
      [files.search]: searchFile(plan),
      [files.store]: storeFile(plan),
      ...views,
      [files.test]: testFile(plan),
    },
    notes: notesOn(plan, site),
  };
}

function notesOn(plan: Plan, { app, loginAction }: Site): string[] {
  const { files, fields, table, route, site, obstacle } = plan;
  const listed = (items: { name: string }[]): string => items.map(({ name }) => `"${name}"`).join(', ');
  const binary = table?.columns.filter(({ type }) => type === 'binary') ?? [];
  const unstored = fields.filter(({ isStored }) => !isStored);
  const uneditable = fields.filter(({ type, isStored, forms }) => type === 'list' && isStored && !forms.create);
  const passwords = fields.filter(({ name, isStored, forms }) => isPassword(name) && isStored && forms.create);
  const why = site.hasDatabase ? `The database has no table for ${plan.name}` : 'The site has no database';
  const notes = [
    app.urlManager.strict
      ? `The site's URL rules are strict, so add a rule for these pages: '${route}/<action>': '${route}/<action>'.`
      : `The list is at ${app.urlManager.create(`${route}/index`)}.`,
    table
      ? `The rows are in the table "${table.name}". The test adds one row there, and deletes it again.`
      : `${why}, so the rows are kept in app.state, under "${stateKeyOf(plan)}": in a file under runtime/, or in Redis if the site has a store. See ${files.store}.`,
    `Guests are refused: only users who are logged in may open these pages.${loginAction ? '' : ' The site has no login page yet, so for now everyone gets 403.'} To change that, edit accessRules() in ${files.controller}.`,
    binary.length > 0 && `The pages leave out ${listed(binary)}, since a form cannot show binary data.`,
    unstored.length > 0 &&
      `There is nowhere to keep ${listed(unstored)}. If that is to be saved, add it in ${files.store}.`,
    uneditable.length > 0 &&
      `The form leaves out ${listed(uneditable)}, since a list needs an "in" rule for its choices.`,
    passwords.length > 0 &&
      `${listed(passwords)} is stored as it is typed. Hash it in ${files.store}, with app.security.hashPassword.`,
    obstacle && `One test in ${files.test} is skipped. ${obstacle}`,
  ];
  return notes.filter((note) => typeof note === 'string');
}
