// The script that pkg packs with Node. It starts the tools, which sit in the payload so that a
// change to them needs no new link.
'use strict';

const { Script } = require('node:vm');
const { brotliDecompressSync } = require('node:zlib');

const source = brotliDecompressSync(process._linkedBinding('payload').read('tools.js.br'));
new Script(source.toString(), { filename: 'tools.js' }).runInThisContext()(require);
