/** The fields of one map that exclude each other. */
export interface Choices {
  /** At most one of these may be set. */
  readonly oneOf?: readonly string[];
  /** For a value of the map's `type`, the field that only that type may have. */
  readonly fieldOfType?: Readonly<Record<string, string>>;
}

/** What a probe or a lifecycle hook does. */
export const HANDLERS = ['exec', 'grpc', 'httpGet', 'sleep', 'tcpSocket'];

export const VOLUME_SOURCES =
  `awsElasticBlockStore azureDisk azureFile cephfs cinder configMap csi downwardAPI emptyDir
  ephemeral fc flexVolume flocker gcePersistentDisk gitRepo glusterfs hostPath image iscsi nfs persistentVolumeClaim
  photonPersistentDisk portworxVolume projected quobyte rbd scaleIO secret storageos vsphereVolume`.split(
    /\s+/,
  );
