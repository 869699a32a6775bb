import js from '@eslint/js';
import stylistic from '@stylistic/eslint-plugin';
import globals from 'globals';

export default [
  { ignores: ['Page/vendor/'] },
  js.configs.recommended,
  stylistic.configs.customize({ semi: true, braceStyle: '1tbs' }),
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      '@stylistic/arrow-parens': ['error', 'as-needed'],
      '@stylistic/max-len': ['error', { code: 140 }],
      '@stylistic/multiline-ternary': 'off',
      '@stylistic/quote-props': 'off',
      'curly': 'error',
      'eqeqeq': 'error',
      'max-lines': ['error', 300],
      'no-shadow': 'error',
      'prefer-const': 'error',
      // Names and messages come from anyone who may publish, and must never be parsed as markup.
      'no-restricted-properties': ['error', { property: 'innerHTML' }, { property: 'outerHTML' }, { property: 'insertAdjacentHTML' }],
    },
  },
  { files: ['Page/**'], languageOptions: { globals: { ...globals.browser, uPlot: 'readonly' } } },
  { files: ['*.js'], languageOptions: { globals: globals.node } },
];
