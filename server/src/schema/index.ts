// The readers of data files and schemas. This is a bundle of its own, which is loaded when a source first needs it,
// so other layers import only its type.
export { parseData } from './parse-data';
export { outlineAt, shapesIn } from './pointed';
export { readFooter } from './read-parquet';
export { ERROR_REPLY } from './aws/added-keys';
export { AwsService } from './aws/service';
export { endpointShape } from './endpoints';
