// What the page's scripts share with each other and with src/request.rs and src/reply.rs.

/** Set by wasm.js, which the build writes. */
declare const GZIPPED_ENGINE: string;

/** The form, as a link holds it. */
interface Fields {
  input: string;
  /** The extension that a file of this text would have. */
  notation: string;
  command: string;
  property: string;
  question: string;
  k: string;
}

type EngineRequest = Omit<Fields, "k"> & { k: number };

interface Example extends Partial<Fields> {
  title: string;
  lesson: string;
  /** What the lesson relies on. The browser test holds the engine to it. */
  verdicts: string[];
}

/** Lines and columns count from 1, and columns and widths count code points. */
interface Place {
  field: "input" | "property";
  line: number;
  column: number;
  width: number;
}

interface AnswerReply {
  kind: "answer";
  name: string | null;
  verdict: string;
  meaning: string;
  waveform: string | null;
  details: string;
}

interface FailureReply {
  kind: "failure";
  message: string;
  help: string | null;
  place: Place | null;
}

type Reply =
  | AnswerReply
  | FailureReply
  | { kind: "note"; text: string }
  | { kind: "why" | "walk"; html: string }
  | { kind: "done" };
