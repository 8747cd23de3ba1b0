(** A limit that a query reaches is no error: its answer is [Unknown]. The session stays usable. *)

(* In the order of linnet_status. *)
type status =
  | No_error
  | Bad_input
  | Misuse
  | Memory_exhausted
  | Out_of_time
  | Cancelled
  | Internal_error
  | Rejected  (** a certificate *)
  | Not_checked  (** a certificate, for want of Z3 or of time *)

type error = {
  status : status;
  message : string;
  line : int;  (** from 1, as is the column; 0 where there is no place *)
  column : int;
}

exception Error of error
