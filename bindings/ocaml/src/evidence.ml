(* Copies the last answer out of its session. It must run under Convert.temporarily. *)

open Answer

let collect item_at =
  let rec from index items =
    match item_at index with Some item -> from (index + 1) (item :: items) | None -> List.rev items
  in
  from 0 []

let text s name = Option.get (Native.answer_text s name 0 0)
let texts s name = collect (fun i -> Native.answer_text s name i 0)
let formula s text = Convert.to_formula s (Native.parse s text)

(* What speaks of SMT-LIB definitions cannot be parsed, and so stays text. *)
let entailment s text parse =
  try Convert.to_entailment s (parse ())
  with Errors.Error { status = Bad_input; _ } ->
    let rec turnstile from =
      let at = String.index_from text from '|' in
      if text.[at + 1] = '-' then at else turnstile (at + 1)
    in
    let at = turnstile 0 in
    let side start stop = Syntax.Text (String.trim (String.sub text start (stop - start))) in
    { left = side 0 at; right = side (at + 2) (String.length text) }

let integer digits =
  match int_of_string_opt digits with Some number -> Integer number | None -> Big_integer digits

let rec bindings s list owner =
  let value index (kind : Native.value_kind) text =
    let elements () = List.map snd (bindings s Native.Elements index) in
    match kind with
    | V_NIL -> Null
    | V_LOCATION -> Location text
    | V_INTEGER -> integer text
    | V_BOOLEAN -> Boolean (text = "true")
    | V_SET -> Set_of (elements ())
    | V_BAG -> Bag_of (elements ())
    | V_SEQUENCE -> Sequence_of (elements ())
  in
  collect (fun index ->
      Native.binding s list owner index
      |> Option.map (fun (name, kind, text) -> (name, value index kind text)))

let cell s index =
  Native.answer_text s Address index 0
  |> Option.map (fun address ->
         {
           address =
             (match address.[0] with '0' .. '9' | '-' -> integer address | _ -> Location address);
           record = Option.get (Native.answer_text s Record index 0);
           fields = bindings s Fields index;
         })

let model s =
  {
    stack = bindings s Stack 0;
    heap = collect (cell s);
    text = text s Model_text;
    dot = text s Model_dot;
  }

let witness s case index =
  Native.answer_text s Witness_variable case index
  |> Option.map (fun variable ->
         let term = Option.get (Native.answer_text s Witness_term case index) in
         (variable, Convert.to_term s (Native.parse s term)))

let frame s =
  let case index text =
    {
      with_witnesses = formula s text;
      witnesses = collect (witness s index);
      disjunct = Native.case_disjunct s index;
    }
  in
  { frame = formula s (text s Frame_text); cases = List.mapi case (texts s Case) }

let abduction s =
  { missing = formula s (text s Missing); fresh = texts s Fresh; left_over = frame s }

let finding s =
  match Native.summary s with
  | _, Frame, _, _, _ -> Frame (frame s)
  | _, Abduction, _, _, _ -> Abduction (abduction s)
  | _ -> Nothing

let reason = function
  | Some "timeout" -> Timeout
  | Some "memory" -> Memory
  | Some "budget" -> Budget
  | Some "interrupted" -> Interrupted
  | Some "unsupported" -> Unsupported
  | _ -> Incomplete

let answer s ~certificates found =
  match Native.summary s with
  | VALID, _, vacuous, _, _ ->
      let lemma text = entailment s text (fun () -> Native.parse s text) in
      let certificate = if certificates then Some (text s Certificate) else None in
      Valid { found = found s; lemmas = List.map lemma (texts s Lemma_text); vacuous; certificate }
  | INVALID, _, _, _, _ -> Invalid (model s)
  | UNKNOWN, _, _, why, detail ->
      let goal text = entailment s text (fun () -> Native.stuck s) in
      let stuck = Option.map goal (Native.answer_text s Stuck 0 0) in
      Unknown { reason = reason why; detail; stuck; conjectures = collect (Native.conjecture s) }
