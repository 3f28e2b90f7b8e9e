! The calls of semigrid.h, which documents them. A module file belongs to one compiler, so compile this with your code.
! `comm` is the integer handle: with mpi_f08, give comm%MPI_VAL. Strings end in c_null_char.
module semigrid
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: semigrid_order, semigrid_acquire, semigrid_write_vismat, semigrid_last_error
  public :: semigrid_order_serial, semigrid_acquire_serial, semigrid_order_with, semigrid_order_with_serial

  integer(c_int), parameter, public :: SEMIGRID_OK = 0, SEMIGRID_FAILED = 1, SEMIGRID_FAILED_HERE = 2
  integer(c_int), parameter, public :: SEMIGRID_RCM = 0, SEMIGRID_BEST_BANDWIDTH = 1, SEMIGRID_BEST_PROFILE = 2
  integer(c_int), parameter, public :: SEMIGRID_SYMMETRIC = 256

  type, bind(c), public :: semigrid_csr
    integer(c_int64_t) :: local_rows, columns
    type(c_ptr) :: offsets, indices
    type(c_ptr) :: values = c_null_ptr
    integer(c_int) :: index_bytes = 4, base = 1
  end type

  type, bind(c), public :: semigrid_figures
    integer(c_int64_t) :: bandwidth_before, bandwidth_after, profile_before, profile_after, components
  end type

  ! starts points to integer(c_int64_t) rows.
  type, bind(c), public :: semigrid_order_options
    integer(c_int) :: method = SEMIGRID_RCM, local = 0
    integer(c_int64_t) :: block_size = 1
    real(c_double) :: effort = 1
    integer(c_int64_t) :: start_count = 0
    type(c_ptr) :: starts = c_null_ptr
  end type

  interface
    integer(c_int) function semigrid_order(comm, matrix, method, permutation, figures) bind(c, name="semigrid_order_f")
      import
      integer(c_int), value :: comm, method
      type(semigrid_csr), intent(in) :: matrix
      type(*) :: permutation(*)
      type(semigrid_figures), intent(out), optional :: figures
    end function

    integer(c_int) function semigrid_order_with(comm, matrix, options, permutation, figures) &
        bind(c, name="semigrid_order_with_f")
      import
      integer(c_int), value :: comm
      type(semigrid_csr), intent(in) :: matrix
      type(semigrid_order_options), intent(in) :: options
      type(*) :: permutation(*)
      type(semigrid_figures), intent(out), optional :: figures
    end function

    integer(c_int) function semigrid_order_with_serial(matrix, options, permutation, figures) bind(c)
      import
      type(semigrid_csr), intent(in) :: matrix
      type(semigrid_order_options), intent(in) :: options
      type(*) :: permutation(*)
      type(semigrid_figures), intent(out), optional :: figures
    end function

    ! b is b(b_columns, b_rows).
    integer(c_int) function semigrid_acquire(comm, matrix, name, b_rows, b_columns, b) bind(c, name="semigrid_acquire_f")
      import
      integer(c_int), value :: comm
      type(semigrid_csr), intent(in) :: matrix
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: b_rows, b_columns
      real(c_float) :: b(*)
    end function

    integer(c_int) function semigrid_write_vismat(comm, matrix, name, b_rows, path) bind(c, name="semigrid_write_vismat_f")
      import
      integer(c_int), value :: comm
      type(semigrid_csr), intent(in) :: matrix
      character(kind=c_char), intent(in) :: name(*), path(*)
      integer(c_int64_t), value :: b_rows
    end function

    integer(c_int) function semigrid_order_serial(matrix, method, permutation, figures) bind(c)
      import
      type(semigrid_csr), intent(in) :: matrix
      integer(c_int), value :: method
      type(*) :: permutation(*)
      type(semigrid_figures), intent(out), optional :: figures
    end function

    integer(c_int) function semigrid_acquire_serial(matrix, name, b_rows, b_columns, b) bind(c)
      import
      type(semigrid_csr), intent(in) :: matrix
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: b_rows, b_columns
      real(c_float) :: b(*)
    end function

    type(c_ptr) function last_error() bind(c, name="semigrid_last_error")
      import
    end function

    integer(c_size_t) function length_of(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  function semigrid_last_error() result(message)
    character(:), allocatable :: message
    character(kind=c_char), pointer :: letters(:)
    integer :: k
    call c_f_pointer(last_error(), letters, [length_of(last_error())])
    allocate(character(size(letters)) :: message)
    do k = 1, size(letters)
      message(k:k) = letters(k)
    end do
  end function

end module
