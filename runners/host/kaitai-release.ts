/** The release of Kaitai whose compiler and runtimes kstest uses unless told otherwise. */
export const DEFAULT_RELEASE = '0.11';
