// What Python sends. `picture/shapes.py` and `frames.py` make it.

/**
 * @typedef {[x: number, y: number]} Point
 * @typedef {[x: number, y: number, width: number, height: number]} Rect
 * @typedef {[role: string, points: Point[], form: string, width: number, kind: "path"]} PathShape
 * @typedef {[role: string, rect: Rect, radius: number, kind: "box"]} BoxShape
 * @typedef {[role: string, at: Point, text: string, size: number, anchor: string, kind: "text"]} TextShape
 * @typedef {PathShape | BoxShape | TextShape} Shape
 * @typedef {[layer: number, shapes: Shape[], subject: string, travel: Point[], rise: number]} Group
 *
 * @typedef {Record<string, any>} Section
 *   A scene maps keys to groups; "#box" is its Rect, and "#anchors" is for dragging.
 * @typedef {Record<string, Section>} Frame
 *   A scene for each view, "inset" and "structures"; "legend" by view; "numbers" by subject; and "text".
 *
 * @typedef {object} Words The section "text" of a frame.
 * @property {string} kind
 * @property {string} heading
 * @property {string[]} runs Plain text and names, in turns.
 * @property {string} status
 * @property {Record<string, string>} titles
 * @property {[index: number, line: number] | []} line
 * @property {[name: string, value: string][]} variables
 * @property {[name: string, value: string][]} potentials
 * @property {string} case
 * @property {[name: string, holds: boolean, detail: string][]} checks
 * @property {[name: string, value: string, bound: string][]} counts
 *
 * @typedef {[width: number, shapes: Shape[], text: string]} LegendEntry
 * @typedef {{name: string, lines: [kind: string, text: string][][], yields: number[]}} FunctionSource
 * @typedef {Record<string, number[]>} StepIndex Ascending steps, by tag.
 *
 * @typedef {object} Header
 * @property {string} title
 * @property {string} options
 * @property {number} last
 * @property {boolean} whole False for a run that is paused or still being worked.
 * @property {number[] | null} only The steps that there are frames for, if not all.
 * @property {number} chunkLength
 * @property {string[]} views
 * @property {boolean} inset
 * @property {[tag: string, name: string][]} units
 * @property {string[]} kinds
 * @property {FunctionSource[]} functions
 * @property {{steps: number[], curves: number[][], glyphs: string[]}} plot
 * @property {StepIndex | null} index
 * @property {boolean} predicate
 *
 * @typedef {Record<number, Frame[]>} Chunks
 *
 * @typedef {object} Opening A page has every chunk in it; a widget only the first frame to show.
 * @property {number} version
 * @property {Header} header
 * @property {Chunks} [chunks]
 * @property {{step: number, frame: Frame}} [first]
 */

export {};
