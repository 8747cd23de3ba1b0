(** Linnet proves and refutes entailments of separation logic with inductive predicates. *)

include module type of struct
  include Syntax
end

include module type of struct
  include Answer
end

include module type of struct
  include Errors
end

val version : string

(** {1 Formulas} *)

val to_string : formula -> string
val term_to_string : term -> string
val entailment_to_string : entailment -> string

val free_variables : formula -> string list
(** In the order of their first use. This and the next take no [Text]. *)

val substitute : (string * term) list -> formula -> formula
(** Replaces free variables, all at once, and renames a bound one that is in the way. *)

val fresh : string -> string
(** A name such as [hint'7], with a number that no earlier call has given. *)

(** {1 Sessions} *)

type session
(** Holds definitions, the lemmas proved so far, and limits. One thread at a time may use it. Other
    threads run during a query. *)

type synthesis = Native.synthesis = Auto | Farkas | No_synthesis

val create :
  ?timeout:float ->
  ?effort:int ->
  ?memory:int ->
  ?synthesis:synthesis ->
  ?certificates:bool ->
  unit ->
  session
(** The limits are seconds (60 at first) and ticks for each query, and bytes for the session. With 0
    there is none. *)

val close : session -> unit
(** The collector does this too, in its own time. *)

val cancel : session -> unit
(** From any thread: interrupts the query that is running, or else the next one. *)

val warnings : session -> string list
(** Those of the last command, such as that a predicate has no model. *)

val notes : session -> string list
(** After [Invalid]: a short search for what would mend the claim, in words. *)

val run : session -> string -> finding answer list
(** Carries out [.sb] or SMT-LIB text, and gives one answer for each query. *)

val run_iter : session -> string -> (finding answer -> unit) -> unit
(** The same, but each answer is handed over at once, so that a later error loses none. *)

val parse : session -> string -> formula
val parse_term : session -> string -> term

(** {1 Definitions} *)

val add_record : session -> string -> (string * string) list -> unit
(** Each field is a name, and a type: ["int"], ["bool"] or the name of a record. *)

val add_predicate : session -> string -> string list -> formula -> unit

val commit : session -> unit
(** Checks the new records and predicates together, as the next query would. *)

val push : session -> unit

val pop : session -> unit
(** Drops the definitions and the lemmas since the matching push. *)

(** {1 Queries} *)

val check_entailment : session -> formula -> formula -> unit answer

val check_sat : session -> formula -> unit answer
(** Asks [formula |- false]. *)

val infer_frame : session -> formula -> formula -> frame answer
(** Looks for a frame such that [left |- right * frame]. *)

val abduce : session -> formula -> formula -> abduction answer
(** Looks for a missing part and a frame such that [left * missing |- right * frame]. *)

val prove_lemma : session -> string -> formula -> formula -> unit answer
(** Checks the entailment, and if it is valid, uses it for later queries. *)

val check_certificate : ?problem:string -> session -> string -> unit
(** Raises [Error] unless the certificate proves the text's queries, or else the last query. *)
