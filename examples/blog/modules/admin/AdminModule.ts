import { Module } from 'mullion';

export default class AdminModule extends Module {
  override layout = 'admin';
  override defaultRoute = 'comment/index';
  override rules = {
    '': 'comment/index',
    posts: 'post/index',
    'posts/<id:\\d+>': 'post/edit',
    'posts/new': 'post/edit',
  };
}
