// The only code that sees MPI. Its state is global because MPI's own is.
#include <mpi.h>

#include <climits>

#include "compiler/mpi/calls.hpp"

namespace viewc {
namespace {

/// A copy of the world, so that viewc's messages never meet those of a host program.
MPI_Comm ranks = MPI_COMM_NULL;
bool started_here = false;

const char* start(int* rank, int* size) {
  int finalised = 0;
  int initialised = 0;
  MPI_Finalized(&finalised);
  MPI_Initialized(&initialised);
  if (finalised != 0) return "MPI has been finalised, and cannot start twice in a process";
  if (ranks != MPI_COMM_NULL) return "this process has already joined the cluster";
  started_here = initialised == 0;
  int threading = MPI_THREAD_SINGLE;
  if (started_here) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
  MPI_Query_thread(&threading);
  if (threading < MPI_THREAD_SERIALIZED) return "MPI runs without MPI_THREAD_SERIALIZED";
  MPI_Comm_dup(MPI_COMM_WORLD, &ranks);
  MPI_Comm_set_errhandler(ranks, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(ranks, rank);
  MPI_Comm_size(ranks, size);
  return nullptr;
}

void find_host_leaders(int* leaders) {
  int leader = 0;
  MPI_Comm_rank(ranks, &leader);
  if (leader == 0) leader = INT_MAX;
  MPI_Comm host = MPI_COMM_NULL;
  MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
  MPI_Allreduce(MPI_IN_PLACE, &leader, 1, MPI_INT, MPI_MIN, host);
  MPI_Comm_free(&host);
  MPI_Allgather(&leader, 1, MPI_INT, leaders, 1, MPI_INT, ranks);
}

int begin_send(int receiver, int tag, const char* bytes, int size) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Isend(bytes, size, MPI_BYTE, receiver, tag, ranks, &request);
  return MPI_Request_c2f(request);
}

bool sent(int handle) {
  MPI_Request request = MPI_Request_f2c(handle);
  int done = 0;
  MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  return done != 0;
}

bool probe(int tag, MpiEnvelope* envelope) {
  int found = 0;
  MPI_Status status;
  // Open MPI looks first and reads the network second, so only another look sees what has come.
  for (int look = 0; look < 2 && found == 0; ++look) {
    MPI_Iprobe(MPI_ANY_SOURCE, tag == any_tag ? MPI_ANY_TAG : tag, ranks, &found, &status);
  }
  if (found == 0) return false;
  *envelope = {status.MPI_SOURCE, status.MPI_TAG, 0};
  MPI_Get_count(&status, MPI_BYTE, &envelope->size);
  return true;
}

void receive(MpiEnvelope envelope, char* bytes) {
  MPI_Recv(bytes, envelope.size, MPI_BYTE, envelope.sender, envelope.tag, ranks, MPI_STATUS_IGNORE);
}

void finish() {
  MPI_Comm_free(&ranks);
  if (started_here) MPI_Finalize();
}

}  // namespace

extern "C" const MpiCalls viewc_mpi_calls_1{start, find_host_leaders, begin_send, sent,
                                            probe, receive,           finish};

}  // namespace viewc
