/**
 * What the command line asks of a section.
 * @typedef {object} Options
 * @property {number} rounds How many processes measure each figure.
 * @property {RegExp} [only] The contenders to run, or the cases of `shapes` and `growth`. Without it, all run.
 */

/**
 * @param {string} name
 * @param {Options} options
 */
export const isChosen = (name, { only }) => only?.test(name) ?? true;
