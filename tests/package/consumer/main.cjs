require('./job.cjs')(
  require('adaptive-market'),
  require('adaptive-market/node'),
  require('adaptive-market/queue'),
).then((found) => console.log(JSON.stringify(found)));
