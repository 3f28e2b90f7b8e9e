! usage: insitu_calls FOLDER. Draws the sea of draw.c, but stored with depth fastest and north first, in slabs of x.
program insitu_calls
  use mpi
  use semigrid_insitu
  implicit none
  integer, parameter :: nx = 7, ny = 6, nz = 5, depths(nz) = [0, 10, 30, 70, 150]
  double precision, allocatable :: heat(:, :, :), salt(:, :, :)
  integer :: rank, ranks, error, first, mine, i, j
  character(100) :: folder
  type(semigrid_pipeline) :: pipeline
  type(semigrid_step_report) :: report

  call MPI_Init(error)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, error)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, error)
  call get_command_argument(1, folder)
  first = nx * rank / ranks + 1
  mine = nx * (rank + 1) / ranks + 1 - first
  allocate(heat(nz + 2, -1:ny, mine), salt(nz + 2, -1:ny, mine), source=1d30)
  do concurrent (i = 1:mine, j = 1:ny)
    heat(:nz, j, i) = depths + (first + i - 2) * (ny - j)
    salt(:nz, j, i) = first + i - 2
  end do

  call semigrid_create(pipeline, MPI_COMM_WORLD, [nz, ny, nx], [1, 1, first], [nz, ny, mine], folder, metric="range")
  call semigrid_set_axis(pipeline, 1, real(depths), "depth", "m", down=.true., direction="z")
  call semigrid_set_axis(pipeline, 2, [(20d0 * (ny - j), j = 1, ny)], "y", "m", direction="y")
  call semigrid_set_axis(pipeline, 3, [(20d0 * (first + i - 2), i = 1, mine)], "x", "m")
  call semigrid_set_view(pipeline, "heat", iso=[50], second_label="salt", palette="fire", width=300, height=200)
  call semigrid_step(pipeline, "heat", heat, 0, status=error)
  if (error == SEMIGRID_OK) error stop "the ghosts were taken for points"
  if (index(semigrid_last_error(), "the array is 7x8x") == 0) error stop "the message is wrong"
  call semigrid_step(pipeline, "heat", heat, 0, ghosts=[0, 2, 0], ghosts_after=[2, 0, 0], second=salt, report=report)
  if (report%seconds <= 0 .or. report%percent > 0) error stop "the report is wrong"
  call semigrid_free(pipeline)
  call MPI_Finalize(error)
end program
