(* Between the variants and a session's expressions. *)

open Syntax
open Native

let node s ?name kind parts = make s kind name (Array.of_list parts)
let variable s name = node s ~name VARIABLE []

let rec of_term s term =
  let ( $ ) kind terms = node s kind (List.map (of_term s) terms) in
  match term with
  | Var name -> variable s name
  | Nil -> NIL $ []
  | Int number -> node s ~name:(string_of_int number) INTEGER []
  | Big name -> node s ~name INTEGER []
  | Bool truth -> (if truth then TRUE else FALSE) $ []
  | Add (a, b) -> PLUS $ [ a; b ]
  | Sub (a, b) -> MINUS $ [ a; b ]
  | Neg a -> NEGATE $ [ a ]
  | Mul (a, b) -> TIMES $ [ a; b ]
  | Div (a, b) -> DIVIDE $ [ a; b ]
  | Rem (a, b) -> REMAINDER $ [ a; b ]
  | Min (a, b) -> MIN $ [ a; b ]
  | Max (a, b) -> MAX $ [ a; b ]
  | Abs a -> ABS $ [ a ]
  | Set elements -> SET $ elements
  | Bag elements -> BAG $ elements
  | Seq elements -> SEQUENCE $ elements
  | To_set a -> TO_SET $ [ a ]
  | To_bag a -> TO_BAG $ [ a ]
  | Size a -> SIZE $ [ a ]
  | Rev a -> REVERSE $ [ a ]
  | Inter (a, b) -> INTERSECTION $ [ a; b ]
  | Element (a, b) -> ELEMENT $ [ a; b ]
  | At (a, b) -> AT $ [ a; b ]
  | Truth formula -> node s TRUTH [ of_formula s formula ]
  | Typed (a, name) -> node s ~name TYPED [ of_term s a ]

and of_formula s formula =
  let terms = List.map (of_term s) and formulas = List.map (of_formula s) in
  let ( $ ) kind operands = node s kind (terms operands) in
  let chain kind ~unit = function
    | [] -> unit $ []
    | [ only ] -> of_formula s only
    | parts -> node s kind (formulas parts)
  in
  let bind kind names range body =
    if names = [] then of_formula s body
    else node s kind (List.map (variable s) names @ terms range @ formulas [ body ])
  in
  match formula with
  | True -> TRUE $ []
  | False -> FALSE $ []
  | Eq (a, b) -> EQ $ [ a; b ]
  | Ne (a, b) -> NE $ [ a; b ]
  | Lt (a, b) -> LT $ [ a; b ]
  | Le (a, b) -> LE $ [ a; b ]
  | Gt (a, b) -> GT $ [ a; b ]
  | Ge (a, b) -> GE $ [ a; b ]
  | In (a, b) -> IN $ [ a; b ]
  | Not_in (a, b) -> NOT_IN $ [ a; b ]
  | Sorted a -> SORTED $ [ a ]
  | Distinct a -> DISTINCT $ [ a ]
  | Disjoint (a, b) -> DISJOINT $ [ a; b ]
  | Not p -> node s NOT (formulas [ p ])
  | And parts -> chain AND ~unit:TRUE parts
  | Or parts -> chain OR ~unit:FALSE parts
  | Star parts -> chain STAR ~unit:EMP parts
  | Implies (p, q) -> node s IMPLIES (formulas [ p; q ])
  | Exists (names, body) -> bind EXISTS names [] body
  | Forall (names, body) -> bind FORALL names [] body
  | Exists_in (name, range, body) -> bind EXISTS_IN [ name ] [ range ] body
  | Forall_in (name, range, body) -> bind FORALL_IN [ name ] [ range ] body
  | Emp -> EMP $ []
  | Points_to (address, name, fields) -> node s ~name POINTS_TO (terms (address :: fields))
  | Call (name, arguments) -> node s ~name CALL (terms arguments)
  | Without (atom, []) -> of_formula s atom
  | Without (atom, addresses) -> node s WITHOUT (of_formula s atom :: terms addresses)
  | Text name -> node s ~name TEXT []

let expected what =
  raise (Errors.Error { status = Bad_input; message = "expected " ^ what; line = 0; column = 0 })

let view s handle =
  let kind, name, parts = inspect s handle in
  (kind, name, Array.to_list parts)

let name_of s handle =
  let _, name, _ = inspect s handle in
  name

let rec to_term s handle =
  let term = to_term s in
  let fold join first rest = List.fold_left (fun a b -> join a (term b)) (term first) rest in
  match view s handle with
  | VARIABLE, name, _ -> Var name
  | NIL, _, _ -> Nil
  | INTEGER, digits, _ -> (
      match int_of_string_opt digits with Some number -> Int number | None -> Big digits)
  | TRUE, _, _ -> Bool true
  | FALSE, _, _ -> Bool false
  | PLUS, _, first :: rest -> fold (fun a b -> Add (a, b)) first rest
  | MINUS, _, first :: rest -> fold (fun a b -> Sub (a, b)) first rest
  | TIMES, _, first :: rest -> fold (fun a b -> Mul (a, b)) first rest
  | NEGATE, _, [ a ] -> Neg (term a)
  | DIVIDE, _, [ a; b ] -> Div (term a, term b)
  | REMAINDER, _, [ a; b ] -> Rem (term a, term b)
  | MIN, _, [ a; b ] -> Min (term a, term b)
  | MAX, _, [ a; b ] -> Max (term a, term b)
  | ABS, _, [ a ] -> Abs (term a)
  | SET, _, elements -> Set (List.map term elements)
  | BAG, _, elements -> Bag (List.map term elements)
  | SEQUENCE, _, elements -> Seq (List.map term elements)
  | TO_SET, _, [ a ] -> To_set (term a)
  | TO_BAG, _, [ a ] -> To_bag (term a)
  | SIZE, _, [ a ] -> Size (term a)
  | REVERSE, _, [ a ] -> Rev (term a)
  | INTERSECTION, _, [ a; b ] -> Inter (term a, term b)
  | ELEMENT, _, [ a; b ] -> Element (term a, term b)
  | AT, _, [ a; b ] -> At (term a, term b)
  | TRUTH, _, [ p ] -> Truth (to_formula s p)
  | TYPED, name, [ a ] -> Typed (term a, name)
  | _ -> expected "a term"

and to_formula s handle =
  let term = to_term s and formula = to_formula s in
  let binder parts =
    let reversed = List.rev parts in
    (List.rev_map (name_of s) (List.tl reversed), formula (List.hd reversed))
  in
  match view s handle with
  | TRUE, _, _ -> True
  | FALSE, _, _ -> False
  | VARIABLE, name, _ -> Eq (Var name, Bool true)
  | EQ, _, [ a; b ] -> Eq (term a, term b)
  | NE, _, [ a; b ] -> Ne (term a, term b)
  | LT, _, [ a; b ] -> Lt (term a, term b)
  | LE, _, [ a; b ] -> Le (term a, term b)
  | GT, _, [ a; b ] -> Gt (term a, term b)
  | GE, _, [ a; b ] -> Ge (term a, term b)
  | IN, _, [ a; b ] -> In (term a, term b)
  | NOT_IN, _, [ a; b ] -> Not_in (term a, term b)
  | SORTED, _, [ a ] -> Sorted (term a)
  | DISTINCT, _, [ a ] -> Distinct (term a)
  | DISJOINT, _, [ a; b ] -> Disjoint (term a, term b)
  | NOT, _, [ p ] -> Not (formula p)
  | AND, _, parts -> And (List.map formula parts)
  | OR, _, parts -> Or (List.map formula parts)
  | STAR, _, parts -> Star (List.map formula parts)
  | IMPLIES, _, [ p; q ] -> Implies (formula p, formula q)
  | EXISTS, _, parts ->
      let names, body = binder parts in
      Exists (names, body)
  | FORALL, _, parts ->
      let names, body = binder parts in
      Forall (names, body)
  | EXISTS_IN, _, [ k; range; p ] -> Exists_in (name_of s k, term range, formula p)
  | FORALL_IN, _, [ k; range; p ] -> Forall_in (name_of s k, term range, formula p)
  | EMP, _, _ -> Emp
  | POINTS_TO, record, address :: fields -> Points_to (term address, record, List.map term fields)
  | CALL, name, arguments -> Call (name, List.map term arguments)
  | WITHOUT, _, atom :: addresses -> Without (formula atom, List.map term addresses)
  | TEXT, text, _ -> Text text
  | _ -> expected "a formula"

let to_entailment s handle =
  match view s handle with
  | ENTAILS, _, [ left; right ] -> { left = to_formula s left; right = to_formula s right }
  | _ -> expected "an entailment"

(* Runs [f], and releases the expressions that it built. *)
let temporarily s f =
  let first = node s NIL [] in
  Fun.protect f ~finally:(fun () -> release_from s first)
