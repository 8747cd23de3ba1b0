(** What a query gives. All of it outlives the session. *)

(** An address that takes part in arithmetic is an [Integer]. *)
type value =
  | Null
  | Location of string
  | Integer of int
  | Big_integer of string
  | Boolean of bool
  | Set_of of value list
  | Bag_of of value list
  | Sequence_of of value list

type cell = { address : value; record : string; fields : (string * value) list }

type model = {
  stack : (string * value) list;
  heap : cell list;
  text : string;  (** as the command shows it *)
  dot : string;  (** a Graphviz graph *)
}

(** One disjunct of a frame. *)
type frame_case = {
  with_witnesses : Syntax.formula;
      (** the frame and its witnesses' equations, with the right side's existentials left free *)
  witnesses : (string * Syntax.term) list;
  disjunct : int;  (** the one of the right side that this case matches, from 0 *)
}

type frame = { frame : Syntax.formula; cases : frame_case list }

type abduction = {
  missing : Syntax.formula;
  fresh : string list;  (** the variables of [missing] that are not the query's *)
  left_over : frame;
}

(** ['a] is what the query finds besides a proof. *)
type 'a proof = {
  found : 'a;
  lemmas : Syntax.entailment list;  (** the synthesized ones that the proof uses *)
  vacuous : bool;  (** the left side is unsatisfiable *)
  certificate : string option;  (** if the session was asked for certificates *)
}

type reason = Timeout | Memory | Budget | Interrupted | Incomplete | Unsupported

type doubt = {
  reason : reason;
  detail : string option;
  stuck : Syntax.entailment option;
  conjectures : (string * bool) list;  (** a [lemma] command, and whether it is refuted *)
}

(** For a question of satisfiability, [Valid] means unsatisfiable. *)
type 'a answer = Valid of 'a proof | Invalid of model | Unknown of doubt

(** What a query in a text finds. *)
type finding = Nothing | Frame of frame | Abduction of abduction
