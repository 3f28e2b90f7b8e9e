! The in situ pipeline for Fortran, on the calls of semigrid_insitu.h, which documents their arguments. Compile it after
! semigrid.f90. Here counting is from 1, strings are plain, and what has a default is an optional argument. A call that
! fails stops the program with its message, unless it is given `status`. With mpi_f08, `comm` is comm%MPI_VAL.
module semigrid_insitu
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  use semigrid, only: semigrid_last_error, SEMIGRID_OK
  implicit none
  private
  public :: semigrid_create, semigrid_set_axis, semigrid_set_view, semigrid_step, semigrid_free
  public :: semigrid_last_error, SEMIGRID_OK

  type, public :: semigrid_pipeline
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  type, bind(c), public :: semigrid_step_report
    real(c_double) :: seconds, percent
    integer(c_int) :: out_of_reach
  end type

  interface semigrid_set_axis
    module procedure set_axis_single, set_axis_double
  end interface

  interface semigrid_step
    module procedure step_single, step_double
  end interface

  type, bind(c) :: settings_c
    real(c_double) :: target_seconds = 0, percent = 0
    integer(c_int64_t) :: block(3) = 0
    type(c_ptr) :: metric = c_null_ptr, time_units = c_null_ptr, calendar = c_null_ptr
  end type

  type, bind(c) :: axis_c
    type(c_ptr) :: name = c_null_ptr, units = c_null_ptr, positions = c_null_ptr
    integer(c_int64_t) :: count = 0
    integer(c_int) :: down = 0
    character(kind=c_char) :: direction = c_null_char
  end type

  type, bind(c) :: view_c
    type(c_ptr) :: render, label, second_label, palette, format, iso
    integer(c_int) :: iso_count
    character(kind=c_char) :: slice_axis
    real(c_double) :: slice_position, low, high
    integer(c_int) :: logarithmic, width, height
    real(c_double) :: width_mm, azimuth, elevation, vertical_exaggeration
    integer(c_int) :: vtk
  end type

  type, bind(c) :: array_c
    type(c_ptr) :: values = c_null_ptr
    integer(c_int) :: value_bytes = 0
    integer(c_int64_t) :: ghosts_before(3) = 0, ghosts_after(3) = 0, extents(3) = 1
    type(c_ptr) :: fill = c_null_ptr
  end type

  ! Holds a string for C while a call lasts.
  type :: c_string
    character(kind=c_char), allocatable :: letters(:)
  end type

  interface
    integer(c_int) function create_c(comm, points, first, count, folder, settings, handle) &
        bind(c, name="semigrid_insitu_create_f")
      import
      integer(c_int), value :: comm
      integer(c_int64_t), intent(in) :: points(3), first(3), count(3)
      character(kind=c_char), intent(in) :: folder(*)
      type(settings_c), intent(in) :: settings
      type(c_ptr), intent(out) :: handle
    end function

    integer(c_int) function set_axis_c(handle, axis, coordinate) bind(c, name="semigrid_insitu_set_axis")
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: axis
      type(axis_c), intent(in) :: coordinate
    end function

    type(view_c) function default_view_c() bind(c, name="semigrid_default_view")
      import
    end function

    integer(c_int) function set_view_c(handle, field, view) bind(c, name="semigrid_insitu_set_view")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: field(*)
      type(view_c), intent(in) :: view
    end function

    integer(c_int) function step_c(handle, field, values, second, step, time, report) &
        bind(c, name="semigrid_insitu_step")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: field(*)
      type(array_c), intent(in) :: values
      type(array_c), intent(in), optional :: second
      integer(c_int64_t), value :: step
      real(c_double), value :: time
      type(semigrid_step_report), intent(out), optional :: report
    end function

    subroutine free_c(handle) bind(c, name="semigrid_insitu_free")
      import
      type(c_ptr), value :: handle
    end subroutine
  end interface

contains

  ! `points`, `first`, `count` and `block` have two elements or three. A class(*) argument is any real or integer.
  subroutine semigrid_create(pipeline, comm, points, first, count, folder, target_seconds, percent, block, metric, &
                             time_units, calendar, status)
    type(semigrid_pipeline), intent(out) :: pipeline
    integer, intent(in) :: comm, points(:), first(:), count(:)
    character(*), intent(in) :: folder
    class(*), intent(in), optional :: target_seconds, percent
    integer, intent(in), optional :: block(:)
    character(*), intent(in), optional :: metric, time_units, calendar
    integer, intent(out), optional :: status
    type(settings_c) :: settings
    type(c_string), target :: strings(3)

    call take(settings%target_seconds, target_seconds)
    call take(settings%percent, percent)
    if (present(block)) settings%block = triple(block, 0)
    settings%metric = held(strings(1), metric)
    settings%time_units = held(strings(2), time_units)
    settings%calendar = held(strings(3), calendar)
    call settle(create_c(int(comm, c_int), triple(points, 1), triple(first, 1) - 1, triple(count, 1), &
                         trim(folder) // c_null_char, settings, pipeline%handle), status)
  end subroutine

  subroutine set_axis_double(pipeline, axis, positions, name, units, down, direction, status)
    type(semigrid_pipeline), intent(in) :: pipeline
    integer, intent(in) :: axis
    real(c_double), intent(in) :: positions(:)
    character(*), intent(in), optional :: name, units
    logical, intent(in), optional :: down
    character, intent(in), optional :: direction
    integer, intent(out), optional :: status
    type(axis_c) :: coordinate
    type(c_string), target :: strings(2)
    real(c_double), allocatable, target :: packed(:)

    allocate(packed, source=positions)
    coordinate%name = held(strings(1), name)
    coordinate%units = held(strings(2), units)
    coordinate%count = size(packed)
    if (size(packed) > 0) coordinate%positions = c_loc(packed)
    coordinate%down = flag(down)
    if (present(direction)) coordinate%direction = direction
    call settle(set_axis_c(pipeline%handle, int(axis - 1, c_int), coordinate), status)
  end subroutine

  subroutine set_axis_single(pipeline, axis, positions, name, units, down, direction, status)
    type(semigrid_pipeline), intent(in) :: pipeline
    integer, intent(in) :: axis
    real(c_float), intent(in) :: positions(:)
    character(*), intent(in), optional :: name, units
    logical, intent(in), optional :: down
    character, intent(in), optional :: direction
    integer, intent(out), optional :: status
    call set_axis_double(pipeline, axis, real(positions, c_double), name, units, down, direction, status)
  end subroutine

  ! On an axis without positions, `slice_position` counts from 0, as the frame's ticks do.
  subroutine semigrid_set_view(pipeline, field, label, render, iso, second_label, slice_axis, slice_position, palette, &
                               low, high, logarithmic, width, height, width_mm, format, azimuth, elevation, &
                               vertical_exaggeration, vtk, status)
    type(semigrid_pipeline), intent(in) :: pipeline
    character(*), intent(in) :: field
    character(*), intent(in), optional :: label, render, second_label, palette, format
    class(*), intent(in), optional :: iso(:), slice_position, low, high, width_mm, azimuth, elevation
    class(*), intent(in), optional :: vertical_exaggeration
    character, intent(in), optional :: slice_axis
    logical, intent(in), optional :: logarithmic, vtk
    integer, intent(in), optional :: width, height
    integer, intent(out), optional :: status
    type(view_c) :: view
    type(c_string), target :: strings(5)
    real(c_double), allocatable, target :: values(:)

    view = default_view_c()
    view%label = held(strings(1), label)
    view%render = held(strings(2), render)
    view%second_label = held(strings(3), second_label)
    view%palette = held(strings(4), palette)
    view%format = held(strings(5), format)
    if (present(iso)) then
      allocate(values, source=doubles(iso))
      view%iso_count = size(values)
      if (size(values) > 0) view%iso = c_loc(values)
    end if
    if (present(slice_axis)) view%slice_axis = slice_axis
    if (present(width)) view%width = width
    if (present(height)) view%height = height
    call take(view%slice_position, slice_position)
    call take(view%low, low)
    call take(view%high, high)
    call take(view%width_mm, width_mm)
    call take(view%azimuth, azimuth)
    call take(view%elevation, elevation)
    call take(view%vertical_exaggeration, vertical_exaggeration)
    view%logarithmic = flag(logarithmic)
    view%vtk = flag(vtk)
    call settle(set_view_c(pipeline%handle, trim(field) // c_null_char, view), status)
  end subroutine

  ! `values` is the whole array, of two axes or three. It has `ghosts` before its points along each axis, and as many
  ! after them unless `ghosts_after` says otherwise. `second` has the same.
  subroutine step_single(pipeline, field, values, step, time, ghosts, ghosts_after, second, fill, report, status)
    type(semigrid_pipeline), intent(in) :: pipeline
    character(*), intent(in) :: field
    real(c_float), intent(in), contiguous, target :: values(..)
    integer, intent(in) :: step
    class(*), intent(in), optional :: time, fill
    integer, intent(in), optional :: ghosts(:), ghosts_after(:)
    real(c_float), intent(in), contiguous, target, optional :: second(..)
    type(semigrid_step_report), intent(out), optional :: report
    integer, intent(out), optional :: status
    type(array_c), allocatable :: colouring

    if (present(second)) colouring = array_of(second, 4, ghosts, ghosts_after)
    call step_arrays(pipeline, field, array_of(values, 4, ghosts, ghosts_after), colouring, step, time, fill, report, &
                     status)
  end subroutine

  subroutine step_double(pipeline, field, values, step, time, ghosts, ghosts_after, second, fill, report, status)
    type(semigrid_pipeline), intent(in) :: pipeline
    character(*), intent(in) :: field
    real(c_double), intent(in), contiguous, target :: values(..)
    integer, intent(in) :: step
    class(*), intent(in), optional :: time, fill
    integer, intent(in), optional :: ghosts(:), ghosts_after(:)
    real(c_double), intent(in), contiguous, target, optional :: second(..)
    type(semigrid_step_report), intent(out), optional :: report
    integer, intent(out), optional :: status
    type(array_c), allocatable :: colouring

    if (present(second)) colouring = array_of(second, 8, ghosts, ghosts_after)
    call step_arrays(pipeline, field, array_of(values, 8, ghosts, ghosts_after), colouring, step, time, fill, report, &
                     status)
  end subroutine

  subroutine semigrid_free(pipeline)
    type(semigrid_pipeline), intent(inout) :: pipeline
    call free_c(pipeline%handle)
    pipeline%handle = c_null_ptr
  end subroutine

  type(array_c) function array_of(values, bytes, ghosts, ghosts_after) result(array)
    type(*), intent(in), target :: values(..)
    integer, intent(in) :: bytes
    integer, intent(in), optional :: ghosts(:), ghosts_after(:)

    if (size(values) > 0) array%values = c_loc(values)
    array%value_bytes = bytes
    array%extents = triple(shape(values), 1)
    if (present(ghosts)) array%ghosts_before = triple(ghosts, 0)
    array%ghosts_after = array%ghosts_before
    if (present(ghosts_after)) array%ghosts_after = triple(ghosts_after, 0)
  end function

  ! `second` is absent if it is not allocated.
  subroutine step_arrays(pipeline, field, values, second, step, time, fill, report, status)
    type(semigrid_pipeline), intent(in) :: pipeline
    character(*), intent(in) :: field
    type(array_c), value :: values
    type(array_c), intent(inout), optional :: second
    integer, intent(in) :: step
    class(*), intent(in), optional :: time, fill
    type(semigrid_step_report), intent(out), optional :: report
    integer, intent(out), optional :: status
    real(c_double) :: moment
    real(c_double), target :: missing

    moment = ieee_value(moment, ieee_quiet_nan)
    call take(moment, time)
    call take(missing, fill)
    if (present(fill)) values%fill = c_loc(missing)
    if (present(second)) second%fill = values%fill
    call settle(step_c(pipeline%handle, trim(field) // c_null_char, values, second, int(step, c_int64_t), moment, &
                       report), status)
  end subroutine

  function triple(numbers, otherwise)
    integer, intent(in) :: numbers(:), otherwise
    integer(c_int64_t) :: triple(3)
    if (any(numbers(4:) /= otherwise)) error stop "semigrid: a field has at most three axes"
    triple = otherwise
    triple(:min(size(numbers), 3)) = numbers(:min(size(numbers), 3))
  end function

  ! Leaves `target` alone if there is no number.
  subroutine take(target, number)
    real(c_double), intent(inout) :: target
    class(*), intent(in), optional :: number
    if (.not. present(number)) return
    select type (number)
    type is (real(c_float))
      target = number
    type is (real(c_double))
      target = number
    type is (integer(c_int32_t))
      target = number
    type is (integer(c_int64_t))
      target = real(number, c_double)
    class default
      error stop "semigrid: a number must be a real or an integer of 4 or 8 bytes"
    end select
  end subroutine

  function doubles(numbers)
    class(*), intent(in) :: numbers(:)
    real(c_double) :: doubles(size(numbers))
    select type (numbers)
    type is (real(c_float))
      doubles = numbers
    type is (real(c_double))
      doubles = numbers
    type is (integer)
      doubles = numbers
    class default
      error stop "semigrid: the values of isosurfaces must be reals or integers"
    end select
  end function

  integer(c_int) function flag(condition)
    logical, intent(in), optional :: condition
    flag = 0
    if (present(condition)) flag = merge(1, 0, condition)
  end function

  type(c_ptr) function held(string, text)
    type(c_string), intent(inout), target :: string
    character(*), intent(in), optional :: text
    held = c_null_ptr
    if (.not. present(text)) return
    string%letters = transfer(trim(text) // c_null_char, c_null_char, len_trim(text) + 1)
    held = c_loc(string%letters)
  end function

  subroutine settle(outcome, status)
    integer(c_int), intent(in) :: outcome
    integer, intent(out), optional :: status
    if (present(status)) then
      status = outcome
    else if (outcome /= SEMIGRID_OK) then
      write (error_unit, '(2a)') "semigrid: ", semigrid_last_error()
      error stop 1
    end if
  end subroutine

end module
