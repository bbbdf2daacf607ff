/* State as Carla keeps it. An instance's keys are replaced but never removed, and its files are
 * linked by base name in a folder that all the projects in one folder share. */
#ifndef FIRTREE_HOST_TEST_CARLA_STORE_H
#define FIRTREE_HOST_TEST_CARLA_STORE_H

#include "host-test/host.h"

/* `project` is a file. It holds the controls too. */
bool carla_save(Host *host, const char *project);
bool carla_open(Host *host, const char *project);

/* `folder` is the project's, or Carla's working folder where there is no project. */
bool carla_clone(Host *from, Host *to, const char *folder);
bool carla_apply_file_preset(Host *host, const char *path, const char *folder);

#endif
