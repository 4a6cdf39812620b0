// `require` of an ES module gives its exports as an object, where an Express application expects the function itself.
const { default: mullion, errorPages } = require('../dist/express.js');

module.exports = (options) => mullion(options);
module.exports.default = module.exports;
module.exports.errorPages = errorPages;
