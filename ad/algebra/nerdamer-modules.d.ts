declare module 'nerdamer/Algebra.js';
declare module 'nerdamer/Calculus.js';
