import { renderSchemas } from '../cli/schemas.js';
import { writeAtomically } from '../support/atomic-write.js';
import { packagePath } from '../support/package-path.js';

for (const [name, text] of renderSchemas()) writeAtomically(packagePath('schemas', name), text);
