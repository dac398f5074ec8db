require('./base');
require('./css');
require('./html');
require('./cache');
