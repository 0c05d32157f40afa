import { report } from './report.js';

const codegen = !location.search.includes('no-codegen');
document.querySelector('output')!.textContent = JSON.stringify(report(codegen));
