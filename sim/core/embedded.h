/* Files that the build puts into the program. A list of them ends with one that has no name. */
#ifndef LVDS_CORE_EMBEDDED_H
#define LVDS_CORE_EMBEDDED_H

typedef struct lvds_embedded_file {
    const char *name;
    const unsigned char *bytes; /* with a zero after them */
} lvds_embedded_file;

#endif
