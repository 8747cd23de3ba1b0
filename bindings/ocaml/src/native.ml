(* The stubs of stubs.c. A variant without arguments is in the order of its enumeration in C. *)

open Errors

type session
type handle = int64

let () =
  Callback.register "linnet.error" (fun status line column message ->
      Error { status; message; line; column });
  Printexc.register_printer (function
    | Error { message; line; column; _ } ->
        Some (Printf.sprintf "Linnet.Error: %d:%d: %s" line column message)
    | _ -> None)

type synthesis = Auto | Farkas | No_synthesis

type kind =
  | VARIABLE
  | NIL
  | INTEGER
  | PLUS
  | MINUS
  | NEGATE
  | TIMES
  | DIVIDE
  | REMAINDER
  | MIN
  | MAX
  | ABS
  | SET
  | BAG
  | SEQUENCE
  | TO_SET
  | TO_BAG
  | SIZE
  | REVERSE
  | INTERSECTION
  | ELEMENT
  | AT
  | TRUTH
  | TYPED
  | TRUE
  | FALSE
  | EQ
  | NE
  | LT
  | LE
  | GT
  | GE
  | IN
  | NOT_IN
  | SORTED
  | DISTINCT
  | DISJOINT
  | NOT
  | AND
  | OR
  | IMPLIES
  | EXISTS
  | FORALL
  | EXISTS_IN
  | FORALL_IN
  | EMP
  | POINTS_TO
  | CALL
  | WITHOUT
  | STAR
  | TEXT
  | ENTAILS

type job =
  | Entailment
  | Sat
  | Frame
  | Lemma
  | Abduction
  | Next_answer
  | Commit
  | Push
  | Pop
  | Check_certificate

type verdict = UNKNOWN | VALID | INVALID

type text =
  | Model_text
  | Model_dot
  | Certificate
  | Stuck
  | Frame_text
  | Missing
  | Fresh
  | Lemma_text
  | Case
  | Witness_variable
  | Witness_term
  | Address
  | Record
  | Note
  | Warning

type bindings = Stack | Elements | Fields
type value_kind = V_NIL | V_LOCATION | V_INTEGER | V_BOOLEAN | V_SET | V_BAG | V_SEQUENCE

external version : unit -> string = "linnet_ml_version"
external open_session : unit -> session = "linnet_ml_open"
external close : session -> unit = "linnet_ml_close"
external cancel : session -> unit = "linnet_ml_cancel"

(* Seconds, ticks and bytes. *)
external configure : session -> float -> int -> int -> synthesis -> unit = "linnet_ml_configure"
external make : session -> kind -> string option -> handle array -> handle = "linnet_ml_make"
external inspect : session -> handle -> kind * string * handle array = "linnet_ml_inspect"
external release_from : session -> handle -> unit = "linnet_ml_release_from"
external parse : session -> string -> handle = "linnet_ml_parse"
external text : session -> handle -> string = "linnet_ml_text"
external free_variables : session -> handle -> handle = "linnet_ml_free_variables"

(* The array holds the variables, and then as many terms. *)
external substitute : session -> handle -> handle array -> handle = "linnet_ml_substitute"

(* The array holds the types, and then as many fields. *)
external add_record : session -> string -> string array -> unit = "linnet_ml_add_record"
external add_predicate : session -> handle -> handle -> unit = "linnet_ml_add_predicate"
external begin_script : session -> string -> unit = "linnet_ml_begin_script"

(* The texts are a lemma's name, or a certificate and perhaps its problem. The handles are the two
   sides of a query. False at the end of a script. *)
external work : session -> job -> string array -> handle array -> bool = "linnet_ml_work"

(* The verdict, the kind of query, whether it is vacuous, the reason and the detail. *)
external summary : session -> verdict * job * bool * string option * string option
  = "linnet_ml_summary"

(* The numbers are the indices, where the text is one of a list. None past the last. *)
external answer_text : session -> text -> int -> int -> string option = "linnet_ml_answer_text"
external stuck : session -> handle = "linnet_ml_stuck"
external conjecture : session -> int -> (string * bool) option = "linnet_ml_conjecture"
external case_disjunct : session -> int -> int = "linnet_ml_case_disjunct"

(* By the index of the variable or the cell that owns it, and then its own. *)
external binding : session -> bindings -> int -> int -> (string * value_kind * string) option
  = "linnet_ml_binding"
