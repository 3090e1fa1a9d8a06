// Asks a server for three word-size triples, knowing only primeap.proto.
//
//   npm ci && node triples.js 127.0.0.1:50051

'use strict';

const path = require('node:path');
const grpc = require('@grpc/grpc-js');
const loader = require('@grpc/proto-loader');

const schema = loader.loadSync(
    path.join(__dirname, '../../../proto/primeap/v1/primeap.proto'),
    {keepCase: true, longs: String, enums: String, defaults: true});
const {TripleService} = grpc.loadPackageDefinition(schema).primeap.v1;

const client = new TripleService(
    process.argv[2] ?? '127.0.0.1:50051', grpc.credentials.createInsecure(),
    {'grpc.enable_http_proxy': 0});
const request = {parameters: {q_bits: 62}, seed: 'job-1', count: 3};

client.Generate(request, {deadline: Date.now() + 60000}, (error, reply) => {
  client.close();
  if (error) {
    console.error(error.message);
    process.exitCode = 1;
    return;
  }
  // The numbers are decimal strings, ready for BigInt().
  for (const {triple} of reply.results) {
    console.log(triple ? `${triple.p} ${triple.q} ${triple.omega}` : 'FAIL');
  }
  console.log(`chance of FAIL: ${reply.plan.failure.at_most}`);
});
