// The types of the data that Python sends. `picture/shapes.py` and `frames.py` make it.

/**
 * @typedef {[x: number, y: number]} Point
 * @typedef {[x: number, y: number, width: number, height: number]} Rect
 * @typedef {[role: string, points: Point[], form: string, width: number, kind: "path"]} PathShape
 * @typedef {[role: string, rect: Rect, radius: number, kind: "box"]} BoxShape
 * @typedef {[role: string, at: Point, text: string, size: number, anchor: string, kind: "text"]} TextShape
 * @typedef {PathShape | BoxShape | TextShape} Shape
 * @typedef {[layer: number, shapes: Shape[], subject: string, travel?: Point[], rise?: number, look?: string, unmarked?: Shape[] | null]} Group
 *
 * @typedef {Record<string, any>} Section
 *   A scene maps keys to groups; "#box" is its Rect, and "#anchors" is for dragging. "#changed" has
 *   the keys that have changed since the scene was last painted.
 * @typedef {Record<string, Section>} Frame
 *   A scene for each view, "inset" and "structures"; "legend" by view; "numbers" and "flows" by
 *   subject; "topology", whose key "now" has the NetworkData; and "text".
 *
 * @typedef {object} Words The section "text" of a frame.
 * @property {string} kind
 * @property {string} heading
 * @property {string[]} runs Plain text alternating with names.
 * @property {string} status
 * @property {[subject: string, question: string] | []} next A move that can be predicted.
 * @property {string[]} side The subjects on the source's side of a certificate.
 * @property {number} checked The step at which the checks were made, or −1 for this one.
 * @property {[index: number, line: number] | []} line
 * @property {[name: string, value: string][]} variables
 * @property {[name: string, value: string][]} potentials
 * @property {string} case
 * @property {[name: string, holds: boolean, detail: string][]} checks
 * @property {[name: string, value: string, bound: string][]} counts
 *
 * @typedef {object} NetworkData A network. Its numbers are exact, as in "3", "1/3" and "inf".
 * @property {boolean} given False for the transformed network.
 * @property {string[]} names
 * @property {string[]} code Each node as a Python expression.
 * @property {string[]} terminals
 * @property {[tail: string, head: string, lower: string, capacity: string][]} arcs
 * @property {Point[][]} cells The region that each node brings to its side of a cut.
 *
 * @typedef {[width: number, shapes: Shape[], text: string]} LegendEntry
 * @typedef {{name: string, lines: [kind: string, text: string][][], yields: number[]}} FunctionSource
 * @typedef {Record<string, number[]>} StepIndex Ascending steps, by tag.
 *
 * @typedef {object} Header
 * @property {string} title
 * @property {string} options
 * @property {string[]} guesses What the reader of the network's file had to guess.
 * @property {number} last
 * @property {boolean} whole False for a run that is paused or still being worked.
 * @property {number[] | null} only The steps that there are frames for, if not all.
 * @property {number} chunkLength
 * @property {string[]} views
 * @property {number} legible Below this scale, the overview stands in for the network.
 * @property {string} problem
 * @property {boolean} inset
 * @property {[tag: string, name: string][]} units
 * @property {string[]} kinds
 * @property {FunctionSource[]} functions
 * @property {{steps: number[], curves: number[][], shaded: [name: string, first: number, last: number][], glyphs: string[]}} plot
 * @property {StepIndex | null} index
 * @property {boolean} predicate
 *
 * @typedef {Record<number, Frame[]>} Chunks
 *
 * @typedef {object} Opening The first data. A page's has every chunk, and a widget's one frame.
 * @property {number} version
 * @property {Header} header
 * @property {Chunks} [chunks]
 * @property {{step: number, frame: Frame}} [first]
 * @property {string} [layout]
 * @property {string[]} [layouts] The layouts that the kernel can be asked for.
 */

export {};
