(* Run by tests/package/test_ocaml_package.py, against the installed library. *)

open Linnet

let x, y, n, vs = (Var "x", Var "y", Var "n", Var "vs")
let ls a b length = Call ("ls", [ a; b; length ])
let cell address next = Points_to (address, "node", [ next ])

let with_lists ?effort ?timeout () =
  let s = create ?effort ?timeout ~certificates:true () in
  add_record s "node" [ ("next", "node") ];
  add_predicate s "ls" [ "x"; "y"; "n" ]
    (Or
       [
         And [ Eq (x, y); Eq (n, Int 0) ];
         Exists ([ "u" ], Star [ cell x (Var "u"); ls (Var "u") y (Sub (n, Int 1)) ]);
       ]);
  s

let proof = function Valid proof -> proof | _ -> failwith "not valid"
let model = function Invalid model -> model | _ -> failwith "not invalid"

let error f =
  match f () with _ -> failwith "no error" | exception Error error -> error

let pigeons =
  let pigeon i = Var (Printf.sprintf "p%d" i) in
  let placed i =
    Lt (Int 0, pigeon i) :: Lt (pigeon i, Int 30) :: List.init i (fun j -> Ne (pigeon i, pigeon j))
  in
  And (List.concat (List.init 30 placed))

let every_variant =
  let a = Var "a" and set = Typed (Var "A", "set") in
  And
    [
      Star [ Without (ls x Nil (Neg (Abs a)), [ y ]); cell y x; Emp ];
      Eq (Add (Sub (Mul (Int 2, a), Div (a, Int 2)), Rem (a, Int 3)), Big "123456789012345678901");
      Ne (Min (a, Int 1), Max (Size (Rev vs), Element (At (vs, a), Int 0)));
      Le (Inter (Set [ a ], To_set (Seq [ a ])), Set []);
      Ge (To_bag (Seq []), Bag [ a; a ]);
      Or [ Lt (a, n); Gt (a, n); In (a, set); Not_in (a, set); Sorted vs; True; False ];
      Not (Disjoint (Set [ a ], set));
      Eq (Truth (Distinct (Seq [ a ])), Bool true);
      Exists ([ "k"; "l" ], Forall ([ "m" ], Lt (Var "k", Var "m")));
      Exists_in ("k", set, Forall_in ("l", set, Le (Var "k", Var "l")));
    ]

let tests =
  [
    ( "every variant is written and parsed back",
      fun () -> parse (with_lists ()) (to_string every_variant) = every_variant );
    ( "empty chains and binders",
      fun () ->
        to_string (Implies (And [], Exists ([], Or [ Or []; Text "b" ]))) = "true => false \\/ (b)" );
    ( "substitution avoids capture",
      fun () ->
        let formula = substitute [ ("n", Var "k") ] (Exists ([ "k" ], Lt (Var "k", n))) in
        free_variables formula = [ "k" ] && fresh "k" <> fresh "k" );
    ( "a proof has lemmas and a certificate",
      fun () ->
        let s = with_lists () in
        let right = Text "exists u. ls(x,u,999) * u->node{y}" in
        let { lemmas; certificate; _ } = proof (check_entailment s (ls x y (Int 1000)) right) in
        let certificate = Option.get certificate and { left; right } = List.hd lemmas in
        check_certificate s certificate;
        ignore (proof (check_entailment s left right));
        (error (fun () -> check_certificate s certificate)).status = Rejected );
    ( "a model has values",
      fun () ->
        let big = "-123456789012345678901" in
        let formula = And [ ls x Nil (Int 1); Eq (vs, Seq [ Int 4; Int 2 ]); Eq (n, Big big) ] in
        let { stack; heap; _ } = model (check_sat (with_lists ()) formula) in
        heap = [ { address = List.assoc "x" stack; record = "node"; fields = [ ("next", Null) ] } ]
        && List.assoc "vs" stack = Sequence_of [ Integer 4; Integer 2 ]
        && List.assoc "n" stack = Big_integer big );
    ( "a frame is the next state",
      fun () ->
        let s = with_lists () and first = Exists ([ "y" ], cell x y) in
        match (proof (infer_frame s (ls x Nil (Int 5)) first)).found.cases with
        | [ { with_witnesses; witnesses = [ ("y", _) ]; disjunct = 0 } ] ->
            not (proof (check_entailment s with_witnesses (ls y Nil (Int 4)))).vacuous
        | _ -> false );
    ( "abduction finds what is missing",
      fun () ->
        let found = (proof (abduce (with_lists ()) (cell y x) (Text "x->node{_}"))).found in
        found.missing = cell x (Var (List.hd found.fresh))
        && List.mem "y" (free_variables found.left_over.frame) );
    ( "a text gives an answer for each query",
      fun () ->
        match run (with_lists ()) "inferframe ls(x,y,0) |- emp; checksat emp;" with
        | [ Valid { found = Frame _; _ }; Invalid _ ] -> true
        | _ -> false );
    ( "an error has its place, and loses no answer",
      fun () ->
        let s = with_lists () and count = ref 0 in
        let fault = error (fun () -> run_iter s "checksat emp;\nchecksat p(x);" (fun _ -> incr count)) in
        (fault.status, fault.line, fault.column, !count) = (Bad_input, 2, 10, 1)
        && (error (fun () -> to_string (Eq (Var "x\000", y)))).status = Misuse
        && (close s; error (fun () -> commit s)).status = Misuse );
    ( "a pop drops a definition",
      fun () ->
        let s = with_lists () in
        push s;
        add_predicate s "one" [ "x" ] (ls x Nil (Int 1));
        ignore (proof (prove_lemma s "cell" (Call ("one", [ x ])) (cell x Nil)));
        pop s;
        (error (fun () -> parse s "one(x)")).status = Bad_input );
    ( "a limit gives an answer",
      fun () ->
        match check_sat (with_lists ~effort:100_000 ()) pigeons with
        | Unknown { reason = Budget; _ } -> true
        | _ -> false );
    ( "another thread runs, collects and cancels",
      fun () ->
        let s = with_lists ~timeout:0. () in
        let other = Thread.create (fun () -> Thread.delay 0.2; Gc.compact (); cancel s) () in
        let answer = check_sat s pigeons in
        Thread.join other;
        match answer with Unknown { reason = Interrupted; _ } -> true | _ -> false );
    ( "answers survive the collector",
      fun () ->
        Gc.set { (Gc.get ()) with minor_heap_size = 256 };
        List.init 300 (fun i -> model (check_sat (with_lists ()) (ls x Nil (Int (i mod 5)))))
        |> List.mapi (fun i { heap; _ } -> List.length heap = i mod 5)
        |> List.for_all Fun.id );
  ]

let () =
  let check (name, test) =
    match test () with
    | true -> ()
    | false -> failwith name
    | exception fault -> failwith (name ^ ": " ^ Printexc.to_string fault)
  in
  List.iter check tests;
  Printf.printf "%d tests passed\n" (List.length tests)
