/**
 * Moves code into routines, so that it can be shared, and so that no function grows past what V8
 * will optimise.
 *
 * All code agrees on its registers: first a step's parameters, then the address of the step's
 * frame, then one that is set just before it is read. So a piece of code means the same in a
 * routine, which is passed those of the first two kinds that it reads.
 */
import {
  type Instruction,
  operandsOf,
  type Routine,
  type Term,
} from "../../../logic/finite/theory.js";
import { OutOfRoom } from "../../../text/limits.js";
import { and, or, register, sum } from "../terms.js";

/** In nodes. A function has a few pieces of this size at most. */
const LARGEST_PIECE = 800;
/** More takes longer to compile than the other searches need. */
const MOST_NODES = 2_000_000;

type Piece = Term | Instruction;

interface Measure {
  readonly size: number;
  readonly reads: readonly number[];
}

const NUMBER: Measure = { size: 1, reads: [] };
const JOINED = { and, or, sum } as const;

export class Routines {
  readonly list: Routine[] = [];
  readonly frameRegister: number;
  readonly scratchRegister: number;
  readonly registers: number;
  private readonly measures: Map<Piece, Measure> = new Map();

  constructor(mostParameters: number) {
    this.frameRegister = mostParameters;
    this.scratchRegister = mostParameters + 1;
    this.registers = mostParameters + 2;
  }

  /** A routine with registers of its own, and its number. */
  add(parameters: number, body: readonly Instruction[]): number {
    const registers = Math.max(parameters, this.registers);
    return this.list.push({ parameters, registers, frame: 0, body }) - 1;
  }

  sizeOf(piece: Piece): number {
    return this.measure(piece).size;
  }

  countInputs(piece: Piece): number {
    return this.measure(piece).reads.length;
  }

  /** A call that gives the term's value. */
  outlined(value: Term): Term {
    return this.callOf([{ kind: "return", value }]);
  }

  /** The same value by a small term, if its operands are small. */
  fitted(term: Term): Term {
    if (typeof term === "number" || this.sizeOf(term) <= LARGEST_PIECE) return term;
    if (!("operands" in term)) return this.outlined(term);
    const join = JOINED[term.kind];
    return this.fitted(join(this.groups(term.operands).map((group) => this.outlined(join(group)))));
  }

  /** The same effects by a short list. None may return, or leave a register for the next. */
  block(instructions: readonly Instruction[]): readonly Instruction[] {
    if (this.together(instructions).size <= 2 * LARGEST_PIECE) return instructions;
    const calls = this.groups(instructions).map((group): Instruction => {
      return { kind: "set", register: this.scratchRegister, value: this.callOf(group) };
    });
    return this.block(calls);
  }

  private callOf(body: readonly Instruction[]): Term {
    const { reads } = this.together(body);
    const count = Math.max(-1, ...reads) + 1;
    const passed = Array.from({ length: count }, (_, at) =>
      reads.includes(at) ? register(at) : 0,
    );
    return { kind: "call", routine: this.add(count, body), arguments: passed };
  }

  /** Each but the last is full, so there are far fewer of them than pieces. */
  private groups<Each extends Piece>(pieces: readonly Each[]): Each[][] {
    const groups: Each[][] = [];
    let size = Infinity;
    for (const piece of pieces) {
      if (size >= LARGEST_PIECE) {
        groups.push([]);
        size = 0;
      }
      groups[groups.length - 1].push(piece);
      size += this.sizeOf(piece);
    }
    return groups;
  }

  private measure(piece: Piece): Measure {
    if (typeof piece === "number") return NUMBER;
    if (piece.kind === "register" && piece.register !== this.scratchRegister) {
      return { size: 1, reads: [piece.register] };
    }
    const measure = this.measures.get(piece) ?? this.together(piecesOf(piece));
    if (this.measures.set(piece, measure).size > MOST_NODES) throw new OutOfRoom("too much code");
    return measure;
  }

  private together(pieces: readonly Piece[]): Measure {
    let size = 1;
    const reads: number[] = [];
    for (const piece of pieces) {
      const part = this.measure(piece);
      size += part.size;
      for (const read of part.reads) if (!reads.includes(read)) reads.push(read);
    }
    return { size, reads };
  }
}

function piecesOf(piece: Exclude<Piece, number>): readonly Piece[] {
  switch (piece.kind) {
    case "set":
    case "return":
      return [piece.value];
    case "store":
      return [piece.value, piece.address];
    case "copy":
      return [piece.from, piece.to];
    case "fill":
      return [piece.to];
    case "if":
      return [piece.condition, piece.yes, piece.no].flat();
    case "while":
      return [piece.condition, ...piece.body];
    case "fault":
    case "abandon":
      return [];
    default:
      return operandsOf(piece);
  }
}
