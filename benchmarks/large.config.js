const { contenders, partsOf } = require('./contenders');

module.exports = ({ fragments = 1000 } = {}) => contenders.script()(partsOf(Number(fragments)));
