include Syntax
include Answer
include Errors

let version = Native.version ()

(* For what needs no definitions. *)
let in_new_session f =
  let s = Native.open_session () in
  Fun.protect (fun () -> f s) ~finally:(fun () -> Native.close s)

let to_string formula = in_new_session (fun s -> Native.text s (Convert.of_formula s formula))
let term_to_string term = in_new_session (fun s -> Native.text s (Convert.of_term s term))
let entailment_to_string { left; right } = to_string left ^ " |- " ^ to_string right

let free_variables formula =
  in_new_session (fun s ->
      let _, _, variables = Convert.view s (Native.free_variables s (Convert.of_formula s formula)) in
      List.map (Convert.name_of s) variables)

let substitute pairs formula =
  in_new_session (fun s ->
      let names, terms = List.split pairs in
      let handles = List.map (Convert.variable s) names @ List.map (Convert.of_term s) terms in
      Convert.to_formula s
        (Native.substitute s (Convert.of_formula s formula) (Array.of_list handles)))

let fresh_numbers = Atomic.make 1

let fresh hint =
  let stem = List.hd (String.split_on_char '\'' hint) in
  Printf.sprintf "%s'%d" stem (Atomic.fetch_and_add fresh_numbers 1)

type session = { native : Native.session; certificates : bool }
type synthesis = Native.synthesis = Auto | Farkas | No_synthesis

let create ?(timeout = 60.) ?(effort = 0) ?(memory = 0) ?(synthesis = Auto) ?(certificates = false)
    () =
  let native = Native.open_session () in
  Native.configure native timeout effort memory synthesis;
  { native; certificates }

let close session = Native.close session.native
let cancel session = Native.cancel session.native
let warnings session = Evidence.texts session.native Warning
let notes session = Evidence.texts session.native Note
let work session job texts = ignore (Native.work session.native job texts [||])

let run_iter { native = s; certificates } text handle =
  let rec next () =
    if Native.work s Next_answer [||] [||] then (
      let answer =
        Convert.temporarily s (fun () -> Evidence.answer s ~certificates Evidence.finding)
      in
      handle answer;
      match answer with Unknown { reason = Interrupted; _ } -> () | _ -> next ())
  in
  Native.begin_script s text;
  next ()

let run session text =
  let answers = ref [] in
  run_iter session text (fun answer -> answers := answer :: !answers);
  List.rev !answers

let parse_with convert { native = s; _ } text =
  Convert.temporarily s (fun () -> convert s (Native.parse s text))

let parse = parse_with Convert.to_formula
let parse_term = parse_with Convert.to_term

let add_record session name fields =
  let names, types = List.split fields in
  Native.add_record session.native name (Array.of_list (types @ names))

let add_predicate { native = s; _ } name parameters body =
  let head = Call (name, List.map (fun parameter -> Var parameter) parameters) in
  Convert.temporarily s (fun () ->
      Native.add_predicate s (Convert.of_formula s head) (Convert.of_formula s body))

let commit session = work session Commit [||]
let push session = work session Push [||]
let pop session = work session Pop [||]

let ask job texts found { native = s; certificates } left right =
  Convert.temporarily s (fun () ->
      ignore (Native.work s job texts [| Convert.of_formula s left; Convert.of_formula s right |]);
      Evidence.answer s ~certificates found)

let check_entailment session = ask Entailment [||] ignore session
let check_sat session formula = ask Sat [||] ignore session formula False
let infer_frame session = ask Frame [||] Evidence.frame session
let abduce session = ask Abduction [||] Evidence.abduction session
let prove_lemma session name = ask Lemma [| name |] ignore session

let check_certificate ?problem session certificate =
  work session Check_certificate (Array.of_list (certificate :: Option.to_list problem))
