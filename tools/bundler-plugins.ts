import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const HIDDEN_FIELD = /Object\.defineProperty\(this, ([\w']+), \{\s*value: (\w+)[^}]*\}\)/;

/** `import text from './file?raw'`, as in Vite. */
export const rawText: Plugin = {
  name: 'raw-text',
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -'?raw'.length)),
      suffix: '?raw',
    }));
    bundler.onLoad({ filter: /./ }, ({ path, suffix }) =>
      suffix === '?raw' ? { contents: readFileSync(path), loader: 'text' } : undefined,
    );
  },
};

/** Keeps libraries from doing what sparkops never needs. */
export const leanLibraries: Plugin = {
  name: 'lean-libraries',
  setup(bundler) {
    // The build for Node looks up debugging variables in the environment for every token.
    bundler.onResolve({ filter: /^yaml$/ }, () => ({ path: resolve('node_modules/yaml/browser/index.js') }));
    // It also hides two fields of every node from enumeration, which takes a tenth of the parse.
    bundler.onLoad({ filter: /yaml.browser.dist.nodes.(Node|Pair|Collection)\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!HIDDEN_FIELD.test(source)) throw new Error(`${path} hides no field any more: drop it from this plugin.`);
      return { contents: source.replace(HIDDEN_FIELD, 'this[$1] = $2') };
    });
    // We decide on colour ourselves.
    bundler.onResolve({ filter: /^#supports-color$/ }, () => ({
      path: resolve('node_modules/chalk/source/vendor/supports-color/browser.js'),
    }));
    // commander starts processes only for commands that are programs of their own.
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};
