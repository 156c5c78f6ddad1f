"use strict";
// The menu of examples. Each teaches one idea, and builds on those before it.

const DOOR = `int inside;

state closed { X inside = inside }
state entering { X inside = inside + 1 }
state leaving { X inside = inside - 1 }

initial closed { inside = 0 };
closed -> closed;
closed -> entering { inside < 2 };
closed -> leaving { inside > 0 };
entering -> entering { inside < 2 };
entering -> closed;
leaving -> closed;`;

const CLIMB = "x = 0;\nG (X x = x + 1);\nG (x < 4);";

/** @type {Example[]} */
const EXAMPLES = [
  {
    title: "A first trace",
    lesson:
      "G means always, F eventually and X next. SAT comes with a trace that ends in a loop, and so goes on for ever. Add the line G !grant; and run again.",
    input: "G F request;\nG (request -> X grant);\nG !(request & grant);",
    verdicts: ["SAT"],
  },
  {
    title: "A promise that cannot be kept",
    lesson:
      "Any finite number of instants can put the promise off, but an infinite trace must keep it. In the walk, the automaton has no accepting run.",
    input: "wait U served;\nG (served -> !open);\nG open;",
    verdicts: ["UNSAT"],
  },
  {
    title: "A counterexample",
    lesson:
      "Happening again and again is weaker than staying true in the end, and the trace shows the difference. Swap the two sides to get VALID.",
    input: "G F p -> F G p",
    command: "valid",
    verdicts: ["INVALID"],
  },
  {
    title: "Looking back",
    lesson:
      "O means once, now or earlier. Past operators are a convenience: the walk starts by rewriting this formula without them.",
    input: "G (grant -> O request);\n!request & F grant;",
    verdicts: ["SAT"],
  },
  {
    title: "A counter",
    lesson:
      "X x is the value of x at the next instant. The values never repeat, so the witness says what each round of its loop adds.",
    input: "x = 0;\nG (X x = x + 2);\nF (x > 5);",
    verdicts: ["SAT"],
  },
  {
    title: "True so far",
    lesson:
      "Up to K, the constraints must hold together; after it, only one instant at a time. So SAT here promises no infinite trace. Raise K to 4.",
    input: CLIMB,
    question: "partial",
    verdicts: ["SAT"],
  },
  {
    title: "A negative cycle",
    lesson:
      "One instant further, the constraints contradict each other. The walk marks the cycle in their graph. UNSAT at some K rules out every infinite trace.",
    input: CLIMB,
    question: "partial",
    k: "4",
    verdicts: ["UNSAT"],
  },
  {
    title: "An invariant",
    lesson:
      "No K refutes this, since 7 could always come later. The proof needs a fact about all time: once x is past 7, it stays so.",
    input: "x = 0;\nG (X x = x + 2);\nF (x = 7);",
    verdicts: ["UNSAT"],
  },
  {
    title: "Integers and reals",
    lesson: "A real can fall for ever and stay positive. An integer cannot: change real to int.",
    input: "real x;\nG (0 < X x < x);",
    verdicts: ["SAT"],
  },
  {
    title: "The paper's example",
    lesson:
      "The running example of Bersani and others. Step through the instants in the walk to follow the path through the automaton and the constraint graph.",
    input: `int x, y;
let p = x = Y y + 1;
let r = y = x + 2;
let q = y <= X X x & x < X x;
(p | r) U q;`,
    question: "partial",
    k: "2",
    verdicts: ["SAT"],
  },
  {
    title: "Requirements in conflict",
    lesson:
      "When requirements cannot all be met, a core names some that are to blame. Delete any one of those and run again.",
    input: `int level;
starts_low: level = 2;
bounded:    G (level <= 10);
pump_fills: G (pump -> X level = level + 3);
never_both: G !(pump & drain);
alarm_high: G (alarm <-> level >= 9);
flush:      G[0,2] pump;`,
    command: "core",
    verdicts: ["UNSAT"],
  },
  {
    title: "A requirement that does nothing",
    lesson:
      "These can all be met, but one holds only because its trigger never fires. An audit finds such flaws. Change the first to G (open -> day) to bring the second to life.",
    input: "sealed: G !open;\nlamp:   G (open -> X light);",
    command: "audit",
    verdicts: ["FLAWED"],
  },
  {
    title: "A bug in a model",
    lesson:
      "The door should admit two people at most. The counterexample shows a guard that reads the count one instant too early. Mend it with X inside < 2.",
    input: DOOR,
    notation: "kripke",
    command: "check",
    property: "G (inside <= 2)",
    verdicts: ["FAILS"],
  },
  {
    title: "A shortest path",
    lesson:
      "Reachability asks for a finite path, and gives a shortest one. Try inside = 4, which no path of any length reaches.",
    input: DOOR,
    notation: "kripke",
    command: "reach",
    property: "leaving & inside = 2",
    verdicts: ["REACHABLE"],
  },
  {
    title: "Fairness",
    lesson:
      "An SMV model brings its own properties. The job may never finish, since nothing makes the clock tick. Add the line FAIRNESS tick.",
    input: `MODULE main
VAR tick : boolean; left : 0..2;
ASSIGN
  init(left) := 2;
  next(left) :=
    tick & left > 0 ? left - 1 : left;
LTLSPEC NAME finishes := F left = 0`,
    notation: "smv",
    command: "check",
    verdicts: ["FAILS"],
  },
  {
    title: "A question that nobody can answer",
    lesson:
      "With arithmetic, the logic is undecidable. UNSAT here would prove the Collatz conjecture, so press Stop. Any question up to K ends.",
    input: "G (X x = (if x mod 2 = 0 then x div 2 else 3 * x + 1));\nG (x > 1);",
    verdicts: [],
  },
];
