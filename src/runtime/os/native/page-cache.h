// How the executable gets into the kernel's cache. Read fault by fault, it lies there in small
// pages, and every later start takes half as long again to map them. So the start that has to read
// it from disk asks for large ones, if there is memory to spare.
#pragma once

void prefer_large_reads();
