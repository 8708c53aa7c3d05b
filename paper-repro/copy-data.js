// Puts data/ into the built package, which has to work away from the checkout.
import { cpSync } from 'node:fs';

cpSync('../data', 'dist/data', { recursive: true });
