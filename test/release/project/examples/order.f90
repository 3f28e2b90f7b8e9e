! Orders a shuffled chain that is distributed by rows, and acquires its visualization matrix.
program order
  use, intrinsic :: iso_c_binding
  use mpi
  use semigrid
  implicit none
  integer, parameter :: n = 101
  integer :: rank, ranks, error, first, rows, k
  integer(c_int), allocatable, target :: offsets(:), indices(:)
  integer(c_int), allocatable :: permutation(:)
  real(c_float) :: b(1, 1)
  type(semigrid_csr) :: matrix
  type(semigrid_figures) :: figures

  call MPI_Init_thread(MPI_THREAD_FUNNELED, k, error)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, error)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, error)
  first = n * rank / ranks + 1
  rows = n * (rank + 1) / ranks + 1 - first

  ! Row i points to the one 37 further round; row n ends the chain on its own diagonal.
  offsets = [(k, k = 1, rows + 1)]
  indices = [(merge(n, mod(k + 36, n) + 1, k == n), k = first, first + rows - 1)]
  allocate(permutation(rows))
  matrix = semigrid_csr(rows, n, c_loc(offsets), c_loc(indices))

  call check(semigrid_order(MPI_COMM_WORLD, matrix, SEMIGRID_RCM, permutation, figures))
  call check(semigrid_acquire(MPI_COMM_WORLD, matrix, "density" // c_null_char, 1_c_int64_t, 1_c_int64_t, b))
  if (rank == 0) print '(a, i0, a, i0, a, i0, a, i0)', "bandwidth ", figures%bandwidth_before, " -> ", &
    figures%bandwidth_after, ", first row ", permutation(1), ", entries ", nint(b(1, 1) * n * n)
  call MPI_Finalize(error)

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status == SEMIGRID_OK) return
    print *, semigrid_last_error()
    call MPI_Abort(MPI_COMM_WORLD, 1, error)
  end subroutine

end program
