import { Controller, type Html } from 'mullion';
import HelloForm from '../models/HelloForm.js';

export default class SiteController extends Controller {
  actionIndex(): Html | Promise<Html> {
    return this.render('index');
  }

  async actionHello(): Promise<Html> {
    const model = new HelloForm();
    const isValid = model.load(this.request.body) && (await model.validate(this));
    return this.render('hello', { model, isValid });
  }
}
