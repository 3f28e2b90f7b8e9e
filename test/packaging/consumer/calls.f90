! Every released Fortran call, keyword, constant and field, on one rank. The matrix is that of calls.c.
program calls
  use, intrinsic :: iso_c_binding
  use mpi
  use semigrid
  implicit none
  integer(c_int), target :: offsets(5) = [1, 3, 4, 5, 6], indices(5) = [1, 3, 4, 2, 4]
  real(c_double), target :: values(5) = [4, 8, -20, 12, 16]
  integer(c_int64_t), parameter :: two = 2
  integer(c_int) :: order(4)
  integer(c_int64_t), target :: first_row(1) = [1]
  integer :: provided, error
  real(c_float) :: b(2, 2)
  type(semigrid_csr) :: chain
  type(semigrid_figures) :: found

  call MPI_Init_thread(MPI_THREAD_FUNNELED, provided, error)
  if (any([SEMIGRID_OK, SEMIGRID_FAILED, SEMIGRID_FAILED_HERE] /= [0, 1, 2])) error stop "statuses"
  if (any([SEMIGRID_RCM, SEMIGRID_BEST_BANDWIDTH, SEMIGRID_BEST_PROFILE] /= [0, 1, 2])) error stop "methods"
  chain = semigrid_csr(local_rows=4, columns=4, offsets=c_loc(offsets), indices=c_loc(indices))
  if (c_associated(chain%values) .or. chain%index_bytes /= 4 .or. chain%base /= 1) error stop "defaults"
  chain%values = c_loc(values)

  if (semigrid_order(comm=MPI_COMM_WORLD, matrix=chain, method=SEMIGRID_RCM, permutation=order, figures=found) /= 0) &
    error stop "order"
  if (any([found%bandwidth_before, found%bandwidth_after, found%profile_before, found%profile_after, &
           found%components] /= [2, 1, 4, 3, 1])) error stop "figures"
  if (semigrid_order(MPI_COMM_WORLD, chain, SEMIGRID_BEST_PROFILE, order) /= 0) error stop "order without figures"
  if (order(1) * order(4) /= 4) error stop "the ends of the chain"
  if (semigrid_order_with(MPI_COMM_WORLD, chain, semigrid_order_options(start_count=1, starts=c_loc(first_row)), &
                          order) /= 0) error stop "order from a start"
  if (any(order /= [4, 2, 3, 1])) error stop "the start comes last"
  if (semigrid_order_with_serial(chain, semigrid_order_options(block_size=2, local=1), order) /= 0) error stop "nodes"
  if (any(order([2, 4]) - order([1, 3]) /= 1)) error stop "whole nodes"

  if (semigrid_acquire(comm=MPI_COMM_WORLD, matrix=chain, name="real" // c_null_char, b_rows=two, b_columns=two, &
                       b=b) /= 0) error stop "acquire"
  if (any(nint([b]) /= [1, 7, 3, 4])) error stop "means"
  if (semigrid_write_vismat(comm=MPI_COMM_WORLD, matrix=chain, name="abs" // c_null_char, b_rows=two, &
                            path="chain.h5" // c_null_char) /= 0) error stop "write"
  if (semigrid_write_vismat(MPI_COMM_WORLD, chain, "cube" // c_null_char, two, "other.h5" // c_null_char) /= 1) &
    error stop "refusal"
  if (index(semigrid_last_error(), "cube") == 0) error stop "message"
  call MPI_Finalize(error)
end program
