(** Terms and formulas of the [.sb] language. Types are inferred when they are used. *)

type term =
  | Var of string  (** [Var "_"] is a new existential wherever it stands *)
  | Nil
  | Int of int
  | Big of string  (** an integer of any size, in decimal *)
  | Bool of bool
  | Add of term * term  (** of integers, addresses or collections *)
  | Sub of term * term
  | Neg of term
  | Mul of term * term  (** one side must be a constant *)
  | Div of term * term  (** by a constant *)
  | Rem of term * term
  | Min of term * term
  | Max of term * term
  | Abs of term
  | Set of term list
  | Bag of term list
  | Seq of term list
  | To_set of term
  | To_bag of term
  | Size of term
  | Rev of term
  | Inter of term * term
  | Element of term * term  (** of a sequence, by its index *)
  | At of term * term  (** the sequence of that one element, or of none *)
  | Truth of formula  (** the value of a pure formula, as a [bool] *)
  | Typed of term * string  (** with a type such as ["seq<int>"] *)

and formula =
  | True
  | False
  | Eq of term * term
  | Ne of term * term
  | Lt of term * term
  | Le of term * term
  | Gt of term * term
  | Ge of term * term
  | In of term * term
  | Not_in of term * term
  | Sorted of term
  | Distinct of term
  | Disjoint of term * term
  | Not of formula
  | And of formula list  (** all but one must be pure *)
  | Or of formula list
  | Implies of formula * formula
  | Exists of string list * formula
  | Forall of string list * formula
  | Exists_in of string * term * formula
  | Forall_in of string * term * formula
  | Emp
  | Points_to of term * string * term list  (** the address, the record and the fields *)
  | Call of string * term list
  | Without of formula * term list  (** a cell or a call that allocates none of the addresses *)
  | Star of formula list
  | Text of string  (** in [.sb] syntax *)

type entailment = { left : formula; right : formula }
