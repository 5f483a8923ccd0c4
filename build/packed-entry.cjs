// The script that pkg packs with Node. It starts a tool, which sits in the payload so that a
// change to it needs no new link.
'use strict';

const { Script } = require('node:vm');
const { brotliDecompressSync } = require('node:zlib');

const bundle = process._linkedBinding('payload').read(`tools/${process.argv[2]}.js.br`);
const source = brotliDecompressSync(bundle);
new Script(source.toString(), { filename: 'tools.js' }).runInThisContext()(require);
