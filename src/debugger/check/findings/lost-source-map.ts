import { formatFile } from '../../../core/lines';
import type { Fields } from '../../../core/values';
import { andMore, type BuildCheck } from '../build';
import { settingsBehind, type Suspect, type Transpiler } from '../transpilers';

function suspectsOf(transpiler: Transpiler): Suspect[] {
  if (transpiler.name !== 'ts-loader')
    return ['sourceMaps', 'sourceMap']
      .filter((key) => transpiler.options[key] === false)
      .map((key) => ({ ...transpiler.option(key)!, undone: { [key]: true }, hint: `Leave out ${key}: false.` }));
  const inline = transpiler.compilerOption('inlineSourceMap');
  const setting = inline?.value ? inline : (transpiler.compilerOption('sourceMap') ?? transpiler.compilerOption());
  const compilerOptions = {
    ...(transpiler.options.compilerOptions as Fields),
    sourceMap: true,
    inlineSourceMap: false,
  };
  const hint = `Set "sourceMap" to true${inline?.value ? ', in the place of "inlineSourceMap"' : ''}.`;
  return setting ? [{ ...setting, undone: { compilerOptions }, hint }] : [];
}

/** webpack's own hint, `performance.sourceMaps`, names five modules at most, and Rspack and older versions lack it. */
export const lostSourceMap: BuildCheck = {
  id: 'lost-source-map',
  summary: 'devtool asks for a source map, and a setting makes ts-loader, babel-loader or swc-loader give none.',
  async find(survey, { graph }) {
    const found = await settingsBehind(survey, graph.modules, ({ hasLostMap }) => hasLostMap, suspectsOf);
    return found.map(({ transpiler: { name, file, path }, count, source, hint }) => ({
      severity: 'warning',
      key: JSON.stringify(source ?? path),
      message: `${name} gives no source map for ${formatFile(file)}, so a debugger shows the lines of its output.${andMore(count, 'file')}`,
      path,
      source,
      hint,
    }));
  },
};
