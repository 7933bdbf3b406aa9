import js from '@eslint/js';

export default [
  js.configs.recommended,
  { rules: { 'no-undef': 'off', eqeqeq: 'error', 'prefer-const': 'error', 'no-var': 'error' } },
  // The page's scripts share one global scope, whose names tsc checks.
  {
    files: ['viz/**'],
    languageOptions: { sourceType: 'script' },
    rules: { 'no-unused-vars': ['error', { vars: 'local' }] },
  },
];
