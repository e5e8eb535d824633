/** What the columns of a position are called, as `plainName` spells it. A name of the first rank wins. */
export const AXIS_NAMES = {
  longitude: ["longitude lon lng long langengrad laengengrad lange laenge longitud lengtegraad", "x"],
  latitude: ["latitude lat breitengrad breite latitud breedtegraad", "y"],
};
