(* As warm.c, through the OCaml library. *)

open Linnet

let batches = 100
let batch = 1000

let peak_kilobytes () =
  let status = Scanf.Scanning.open_in "/proc/self/status" in
  let rec find () =
    match Scanf.bscanf status "%s@:%s@\n" (fun key rest -> (key, rest)) with
    | "VmHWM", rest -> Scanf.sscanf rest " %d" Fun.id
    | "", _ -> failwith "the system does not tell the peak memory"
    | _ -> find ()
  in
  Fun.protect find ~finally:(fun () -> Scanf.Scanning.close_in status)

let time_queries name ask =
  let early = ref 0 in
  let time_batch number =
    let start = Unix.gettimeofday () in
    for i = 0 to batch - 1 do
      if not (ask ((number * batch) + i)) then failwith (name ^ ": an unexpected answer")
    done;
    let seconds = Unix.gettimeofday () -. start in
    if number = 0 then early := peak_kilobytes ();
    seconds
  in
  let median = List.nth (List.sort compare (List.init batches time_batch)) (batches / 2) in
  Printf.printf "%s\t%.1f\t%d\t%d\n" name (median /. float batch *. 1e6) !early
    (peak_kilobytes ())

let () =
  let s = create () in
  ignore
    (run s
       {|data node { node next; };
         pred ls(x,y,n) := x=y & n=0 \/ (exists u. x->node{u} * ls(u,y,n-1));|});
  let x, u, y = (Var "x", Var "u", Var "y") in
  let ask length other =
    check_entailment s
      (Star [ Points_to (x, "node", [ u ]); Call ("ls", [ u; y; length ]) ])
      (Call ("ls", [ x; y; other ]))
  in
  time_queries "valid, as text" (fun n ->
      match run s (Printf.sprintf "checkentail x->node{u} * ls(u,y,%d) |- ls(x,y,%d);" n (n + 1)) with
      | [ Valid _ ] -> true
      | _ -> false);
  time_queries "valid, as variants" (fun n ->
      match ask (Int n) (Int (n + 1)) with Valid _ -> true | _ -> false);
  time_queries "invalid, with its model" (fun n ->
      match ask (Var "n") (Add (Var "n", Int (n + 2))) with Invalid _ -> true | _ -> false)
