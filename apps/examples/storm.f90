! usage: mpirun -np 4 storm [STEPS]
! A toy model in which a warm bubble drifts and rises, on layers that thicken with height. Each rank has a slab of y, in
! arrays with one ghost cell all round. It leaves a checkpoint, from which the next run in the same folder goes on.
! The lines that end in "! in situ" are all that was added to draw it.
program storm
  use mpi
  use semigrid_insitu  ! in situ
  implicit none
  integer, parameter :: nx = 64, ny = 48, nz = 24
  real, parameter :: dx = 500, dt = 20  ! metres and seconds
  real, allocatable :: theta(:, :, :), w(:, :, :)
  real :: x(nx), y(ny), z(0:nz + 1)
  integer :: rank, ranks, error, first_y, my_ny, done, steps, step, k
  character(32) :: checkpoint, argument
  type(semigrid_pipeline) :: pipeline  ! in situ

  call MPI_Init_thread(MPI_THREAD_FUNNELED, k, error)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, error)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, error)
  steps = 20
  call get_command_argument(1, argument)
  if (argument /= "") read (argument, *) steps
  first_y = ny * rank / ranks + 1
  my_ny = ny * (rank + 1) / ranks + 1 - first_y
  x = [(dx * k, k = 0, nx - 1)]
  y = [(dx * k, k = 0, ny - 1)]
  z = [(600 * (1.125**k - 1), k = -1, nz)]
  allocate(theta(0:nx + 1, 0:my_ny + 1, 0:nz + 1), w(0:nx + 1, 0:my_ny + 1, 0:nz + 1), source=0.0)
  call start()

  call semigrid_create(pipeline, MPI_COMM_WORLD, [nx, ny, nz], [1, first_y, 1], [nx, my_ny, nz], "frames", &  ! in situ
                       target_seconds=5, time_units="seconds since 2024-06-01 12:00")  ! in situ
  call semigrid_set_axis(pipeline, 1, x / 1000, "east", "km")  ! in situ
  call semigrid_set_axis(pipeline, 2, y / 1000, "north", "km")  ! in situ
  call semigrid_set_axis(pipeline, 3, z(1:nz), "height", "m")  ! in situ
  call semigrid_set_view(pipeline, "theta", "warming (K)", iso=[0.5, 2.0])  ! in situ
  do step = done + 1, done + steps
    call advance()
    call semigrid_step(pipeline, "theta", theta, step, step * dt, ghosts=[1, 1, 1])  ! in situ
  end do
  call semigrid_free(pipeline)  ! in situ

  open (10, file=checkpoint, access="stream", status="replace")
  write (10) done + steps, theta
  close (10)
  call MPI_Finalize(error)

contains

  subroutine start()
    logical :: restarts
    integer :: j
    write (checkpoint, '(a, i0, a, i0)') "checkpoint_", rank, "_of_", ranks
    inquire (file=checkpoint, exist=restarts)
    if (restarts) then
      open (10, file=checkpoint, access="stream", status="old")
      read (10) done, theta
      close (10)
      return
    end if
    done = 0
    do concurrent (j = 1:my_ny, k = 1:nz)
      theta(1:nx, j, k) = 4 * exp(-((x - 10000) / 5000)**2 - ((y(first_y + j - 1) - 10000) / 5000)**2 &
                                  - ((z(k) - 2000) / 1200)**2)
    end do
  end subroutine

  ! Upwind advection, by a wind that grows with height and an updraught that grows with the warming.
  subroutine advance()
    real :: change(nx, my_ny, nz)
    call exchange_ghosts()
    w = 0.8 * theta
    do concurrent (k = 1:nz)
      associate (here => theta(1:nx, 1:my_ny, k))
        change(:, :, k) = (2 + z(k) / 1000) * (theta(0:nx - 1, 1:my_ny, k) - here) / dx &
                          + 3 * (theta(1:nx, 0:my_ny - 1, k) - here) / dx &
                          + w(1:nx, 1:my_ny, k) * (theta(1:nx, 1:my_ny, k - 1) - here) / (z(k) - z(k - 1))
      end associate
    end do
    theta(1:nx, 1:my_ny, 1:nz) = theta(1:nx, 1:my_ny, 1:nz) + dt * change
  end subroutine

  ! The wind is from the south, so only that side's ghosts are needed.
  subroutine exchange_ghosts()
    real :: sent(0:nx + 1, 0:nz + 1), received(0:nx + 1, 0:nz + 1)
    sent = theta(:, my_ny, :)
    received = 0
    call MPI_Sendrecv(sent, size(sent), MPI_REAL, merge(rank + 1, MPI_PROC_NULL, rank + 1 < ranks), 0, &
                      received, size(sent), MPI_REAL, merge(rank - 1, MPI_PROC_NULL, rank > 0), 0, &
                      MPI_COMM_WORLD, MPI_STATUS_IGNORE, error)
    theta(:, 0, :) = received
  end subroutine

end program
